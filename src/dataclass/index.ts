import { Data } from "./data.js";
import { derives } from "./derives.js";
import { field, KwOnly } from "./field.js";
import { fields } from "./fields.js";
import type { Class, DataclassOptions } from "./layout.js";
import { wrap } from "./wrap.js";

// Imported and then exported, so that the names in the marker stay in scope in the emitted declarations.
export { Data, derives, field, fields, KwOnly };
export type { Values } from "./data.js";
export type { DeriverDecorator } from "./derives.js";
export type { Accepts, Converted, FieldOptions } from "./field.js";
export type { DataclassOptions, Field } from "./layout.js";

/** `Data` or a subclass, even one that is abstract or has a private constructor. */
export type DataClass = Function & { prototype: Data; create: unknown };

/**
 * Makes a subclass of `Data` a data class, as a decorator or as a function.
 *
 * @dataclassTransform {
 *   fieldSpecifiers: [field],
 *   factories: ["create"],
 *   copiers: ["copy"],
 *   comparators: ["compareTo"],
 *   derivers: [derives],
 *   postInit: "postInit",
 *   needsEmittedFields: true,
 * }
 */
export function dataclass<Target extends DataClass>(target: Target, context?: ClassDecoratorContext<any>): Target;
export function dataclass(
  options?: DataclassOptions,
): <Target extends DataClass>(target: Target, context?: ClassDecoratorContext<any>) => Target;
export function dataclass(subject?: DataClass | DataclassOptions): unknown {
  return typeof subject === "function" ? wrap(subject as unknown as Class) : (target: Class): Class => wrap(target, subject);
}
