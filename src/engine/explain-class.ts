import type { ClassModel } from "../model/types.js";
import type { ExplainedClass } from "./explanation.js";

export function explainClass(cls: ClassModel): ExplainedClass {
  const { name, location, classFields = "assign", transform = null, frozen, eq, order, signature, timeline } = cls;
  const fields = cls.fields.map(({ location: _location, ...field }) => field);
  return { name, location, classFields, transform, frozen, eq, order, fields, signature, timeline };
}
