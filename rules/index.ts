import type { Rule } from "../src/rule.js";
import argumentType from "./argument-type.js";
import defaultBeforeRequired from "./default-before-required.js";
import earlyFieldRead from "./early-field-read.js";
import extraArgument from "./extra-argument.js";
import fieldNotEmitted from "./field-not-emitted.js";
import fieldOverwritten from "./field-overwritten.js";
import frozenAssignment from "./frozen-assignment.js";
import frozenInheritance from "./frozen-inheritance.js";
import identityComparison from "./identity-comparison.js";
import invalidField from "./invalid-field.js";
import invalidTransform from "./invalid-transform.js";
import keywordOnly from "./keyword-only.js";
import lostChange from "./lost-change.js";
import lostOnCopy from "./lost-on-copy.js";
import missingArgument from "./missing-argument.js";
import mutableDefault from "./mutable-default.js";
import notADataclass from "./not-a-dataclass.js";
import shadowedAccessor from "./shadowed-accessor.js";
import staleDefault from "./stale-default.js";
import syntaxError from "./syntax-error.js";
import typeMismatch from "./type-mismatch.js";
import unassignedField from "./unassigned-field.js";
import unknownArgument from "./unknown-argument.js";
import unorderedComparison from "./unordered-comparison.js";
import unsoundType from "./unsound-type.js";
import unusedSuppression from "./unused-suppression.js";

export const builtinRules: readonly Rule[] = [
  argumentType,
  defaultBeforeRequired,
  earlyFieldRead,
  extraArgument,
  fieldNotEmitted,
  fieldOverwritten,
  frozenAssignment,
  frozenInheritance,
  identityComparison,
  invalidField,
  invalidTransform,
  keywordOnly,
  lostChange,
  lostOnCopy,
  missingArgument,
  mutableDefault,
  notADataclass,
  shadowedAccessor,
  staleDefault,
  syntaxError,
  typeMismatch,
  unassignedField,
  unknownArgument,
  unorderedComparison,
  unsoundType,
  unusedSuppression,
];
