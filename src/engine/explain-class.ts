import type { ClassModel } from "../model/types.js";
import { type Compiler, type Semantics, semanticsUnder } from "../toolchains/semantics.js";
import type { ExplainedClass, ExplainedCompiler } from "./explanation.js";

function explainCompiler(compiler: Compiler, semantics: Semantics): ExplainedCompiler {
  const { name, role, evidence, doubt = null } = compiler;
  const { bare = null, initialized = null, decoratedBare = null, decoratedInitialized = null } = semanticsUnder(semantics, compiler);
  return {
    name,
    role,
    evidence: semantics.forced ? [...evidence, `classFields is '${semantics.forced}'`] : evidence,
    doubt,
    fields: { bare, initialized, decoratedBare, decoratedInitialized },
  };
}

export function explainClass(cls: ClassModel, semantics: Semantics): ExplainedClass {
  const { name, location, classFields = "assign", transform = null, frozen, eq, order, signature, timeline, receipts } = cls;
  const fields = cls.fields.map(({ location: _location, ...field }) => field);
  const compilers = semantics.compilers.map((compiler) => explainCompiler(compiler, semantics));
  return { name, location, classFields, compilers, transform, frozen, eq, order, fields, signature, timeline, receipts };
}
