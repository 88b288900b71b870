import type { Class, Instance } from "./layout.js";

/** A construction that `create`, `copy` or `fields` asks for. */
interface Request {
  owner: Class;
  values?: object;
  /** The instance being copied. */
  source?: Instance;
  /** Only the fields are wanted: nothing is stored and `postInit` does not run. */
  probe?: boolean;
}

// Handed over beside the call, so that a class's own constructor never receives it as an argument.
let pending: Request | undefined;

/** For a class with its own constructor: what reached `Data`, and once it is built, what `copy` must call it with. */
export const argumentsOf: WeakMap<object, unknown[]> = new WeakMap();

export const construct = (request: Request, args?: unknown[]): Instance => {
  // The arguments of a `super(…)` call may make a request of their own.
  const interrupted = pending;
  pending = request;
  try {
    return args ? new request.owner(...args) : new request.owner();
  } finally {
    pending = interrupted;
  }
};

export const takeRequest = (owner: Class): Request | undefined => {
  const request = pending;
  if (request?.owner !== owner) return;
  pending = undefined;
  return request;
};
