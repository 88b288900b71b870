// Common base classes whose constructors are known to store no key of their arguments under its own name.

export interface ArgumentBase {
  library: string;
  /** The packages that declare the classes, and the names that they are imported by. */
  packages: readonly string[];
  /** An empty name stands for the module itself. */
  classes: readonly string[];
  /** The property that keeps each argument, in order, and that the library sets again after the construction. */
  keeps: readonly string[];
  /** All else that an instance has from it, apart from names that start with `_`. Without this list, its type tells. */
  has?: readonly string[];
  /** The methods among those that run the project's code. */
  callsBack?: readonly string[];
}

const REACT = "refs updater setState forceUpdate isReactComponent isPureReactComponent isMounted replaceState".split(" ");
const EMITTER = `domain on once off emit addListener removeListener removeAllListeners prependListener prependOnceListener listeners
  rawListeners listenerCount eventNames getMaxListeners setMaxListeners`.split(/\s+/);

export const ARGUMENT_BASES: readonly ArgumentBase[] = [
  {
    library: "React",
    packages: ["react", "@types/react"],
    classes: ["Component", "PureComponent"],
    keeps: ["props", "context"],
    has: REACT,
  },
  {
    library: "Node",
    packages: ["events", "node:events", "eventemitter3"],
    classes: ["", "EventEmitter"],
    keeps: [],
    has: EMITTER,
    callsBack: ["emit"],
  },
  {
    library: "Node",
    packages: ["stream", "node:stream"],
    classes: ["Readable", "Writable", "Duplex", "Transform", "PassThrough"],
    keeps: [],
  },
];
