import type { Node } from "typescript/ast";
import type { Behaviour, Library } from "./record/library.js";

export interface Transform extends Behaviour {
  source: "marker" | "configuration" | "library";
  name: string;
  /** The declaration that carries the marker. */
  origin?: Node;
  /** Its marker is malformed, so nothing is claimed about its classes. */
  broken?: boolean;
}

/** A library as its installed version behaves. */
export interface LibraryTransform extends Transform {
  model: Library;
}
