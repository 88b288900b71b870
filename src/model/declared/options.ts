import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { force, textOf, type Value } from "../../evaluate/values.js";
import { argumentsOf, unwrap } from "../../program/syntax.js";
import type { Model } from "../model.js";

/** The argument expressions of a chain of calls, or of a decorator that is one. */
function writtenArguments(site: Node): Node[] {
  const node = unwrap(ts.isDecorator(site) ? site.expression : site);
  return ts.isCallExpression(node) ? [...writtenArguments(node.expression), ...argumentsOf(node)] : [];
}

/** The arguments that may hold options. An unknown one whose type has none of `names` does not. */
export function optionArguments(model: Model, args: Value[], site: Node, names: readonly string[]): Value[] {
  const written = writtenArguments(site);
  return args.filter((argument, index) => {
    if (!["unknown", "named", "call"].includes(force(argument).kind) || written.length !== args.length) return true;
    const alternatives = model.types.present(model.types.at(written[index]));
    return alternatives.some(
      (type) =>
        model.types.isUnknowable(type) ||
        (model.types.isObject(type) && (!model.types.keys(type) || names.some((name) => type.getProperty(name)))),
    );
  });
}

/** The expression written for each option. */
export function writtenOptions(args: readonly Value[]): Map<string, Node> {
  const written = new Map<string, Node>();
  for (const argument of args.map(force)) {
    for (const { key, node, uncertain } of argument.kind === "object" ? argument.entries : []) {
      const name = textOf(key);
      if (name === undefined || !node || uncertain) continue;
      written.set(name, ts.isPropertyAssignment(node) ? node.initializer : ts.isShorthandPropertyAssignment(node) ? node.name : node);
    }
  }
  return written;
}
