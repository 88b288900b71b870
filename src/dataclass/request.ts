import type { Class, Instance } from "./layout.js";

/** A construction that `create`, `copy` or `fields` asks for. */
export interface Request {
  owner: Class;
  values?: object;
  original?: Instance;
  /** Only the shape is wanted: nothing is stored and `postInit` does not run. */
  probe?: boolean;
}

// Handed over beside the call, so that a class's own constructor never receives it as an argument.
let pending: Request | undefined;

/** What the constructor of a customised class was called with, so that `copy` can call it again. */
export const outerArguments: WeakMap<object, unknown[]> = new WeakMap();

/** What the constructor of a customised class passed on to `Data`. */
export const baseArguments: WeakMap<object, unknown[]> = new WeakMap();

export function construct(request: Request): Instance {
  const interrupted = pending;
  const args = request.original && outerArguments.get(request.original);
  pending = request;
  try {
    return args ? new request.owner(...args) : new request.owner();
  } finally {
    pending = interrupted;
  }
}

export function takeRequest(owner: Class): Request | undefined {
  const request = pending;
  if (request?.owner !== owner) return undefined;
  pending = undefined;
  return request;
}
