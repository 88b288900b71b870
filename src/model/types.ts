// The model as rules see it: plain data. docs/custom-rules.md describes it for the authors of rules.
import type { Fix, Location } from "../workspace/location.js";

/** A second place that explains a finding. */
export interface Cause {
  location: Location;
  label: string;
}

/** A name, and where it is written. */
export interface Mention {
  name: string;
  location: Location;
}

export type MemberForm = "field" | "declare" | "abstract" | "accessor" | "private" | "parameter" | "method" | "getter" | "setter";

/** An instance member as the class declares it. */
export interface Member extends Mention {
  form: MemberForm;
  hasInitializer: boolean;
  optional: boolean;
  /** The compiled constructor creates it. */
  emitted: boolean;
}

export interface Field extends Mention {
  /** The name that a caller uses. */
  argument: string;
  /** As TypeScript prints it. Reading it asks the compiler. */
  readonly type: string;
  required: boolean;
  kwOnly: boolean;
  init: boolean;
  declaredIn: string;
}

export type StepKind = "define" | "assign" | "copy" | "read" | "delete" | "freeze" | "seal" | "observe" | "escape";

/** One thing that `new` does to the instance. */
export interface TimelineStep {
  kind: StepKind;
  field?: string;
  /** The class whose part of the construction this is. */
  owner: string;
  conditional: boolean;
  description: string;
  location: Location;
}

export interface TransformSummary {
  source: "marker" | "configuration" | "library" | "inference";
  name: string;
  location?: Location;
}

interface Certainty {
  /** The fault is likely but not proven. */
  likely?: boolean;
}

interface Advised {
  /** What to do, where the usual repair would not work under a compiler of the file. */
  advice?: string;
}

/** A fault whose wording comes from a transform. */
export interface Objection extends Certainty {
  location: Location;
  message: string;
  help: string;
  cause?: Cause;
  fix?: Fix;
}

export interface Overwrite extends Mention, Certainty, Advised {
  by: "bare-field" | "initializer" | "private-storage" | "shared-defaults" | "redeclaration";
  /** What is lost: what the caller passed, or what earlier code stored. */
  loses: "passed" | "stored";
  cause: Cause;
  javascript: boolean;
  fix?: Fix;
}

export interface HiddenAccessor extends Mention, Certainty, Advised {
  hides: "accessor" | "method";
  installedBy: string;
  consequence: string;
  repair: "declare" | "accessor" | "move-initializer" | "remove";
  cause?: Cause;
  fix?: Fix;
}

export interface EarlyRead extends Mention, Certainty {
  sees: "nothing" | "default";
  throws: boolean;
  causes: Cause[];
  /** When it is read, if that is after construction, as in "in ngOnInit()". */
  moment?: string;
  /** A framework's own way out. */
  help?: string;
}

export interface LateField extends Mention {
  lock: "frozen" | "sealed";
  base: string;
  cause: Cause;
}

export interface FrozenMismatch {
  base: Mention;
  /** Whether the subclass is the frozen one. */
  frozen: boolean;
}

export interface OrderFault extends Mention {
  required: Mention;
  defaulted: Mention;
  kind: "field" | "parameter";
}

export interface UnemittedField extends Mention, Certainty {
  neededBy: string;
  consequence: string;
  form: MemberForm;
  /** It is only assigned in the constructor, and too late. */
  undeclared?: boolean;
  cause?: Cause;
}

export interface SharedDefault extends Mention, Certainty {
  kind: "specifier" | "object" | "merge";
  cause?: Cause;
}

export interface UnassignedField extends Mention, Certainty {
  access: "#private" | "private" | "readonly";
  static: boolean;
  /** It is counted up or added to, which gives it no first value. */
  updated: boolean;
  /** Its first read. */
  cause: Cause;
}

/** A member that is read from a copy which lacks it. The location is that of the copied instance. */
export interface LostMember extends Mention, Certainty {
  className: string;
  kind: "field" | "getter" | "method";
  /** The library whose accessor holds it. */
  library?: string;
  cause: Cause;
}

/** A library calls the constructor with no arguments, and the constructor then throws. */
export interface BareConstruction {
  location: Location;
  className: string;
  caller: string;
  occasion: string;
  cause?: Cause;
}

/** What a handler, or a call of a validator, makes of the values that are sent for a class. */
export interface Receipt {
  receiver: string;
  location: Location;
  format?: "json" | "text" | "schema";
  /** The class is that of a value inside what is received. */
  nested: boolean;
  /** The pipes or calls that check it, in order. */
  checks: Location[];
  /** An instance, a plain copy of one, or what was sent. Absent where that cannot be told. */
  form?: "instance" | "copy" | "original";
  /** In words, what comes of a value of each field's type, and of leaving the field out. */
  fields: { name: string; sent: string; leftOut: string }[];
}

export interface ClassModel extends Mention {
  readonly classFields: "define" | "assign" | undefined;
  /** What compiles the class, such as `Babel 7`. It is `tsc` for every tool that runs TypeScript itself. */
  readonly compiler: string;
  readonly parent: ClassModel | undefined;
  /** Nearest first. */
  readonly ancestors: ClassModel[];
  readonly members: Member[];
  readonly transform: TransformSummary | undefined;
  readonly fields: Field[];
  readonly frozen: boolean;
  readonly eq: boolean;
  readonly order: boolean;
  readonly signature: string;
  readonly timeline: TimelineStep[];
  readonly receipts: Receipt[];

  readonly overwrites: Overwrite[];
  /** Defaults that a type for updates inherits, and that replace stored values. */
  readonly keptDefaults: Objection[];
  readonly hiddenAccessors: HiddenAccessor[];
  readonly earlyReads: EarlyRead[];
  readonly lateFields: LateField[];
  readonly frozenMismatch: FrozenMismatch | undefined;
  readonly orderFaults: OrderFault[];
  readonly unemittedFields: UnemittedField[];
  readonly sharedDefaults: SharedDefault[];
  readonly bareConstruction: BareConstruction | undefined;
  readonly invalidFields: Objection[];
  readonly invalidOptions: Objection[];
  readonly typeMismatches: Objection[];
  readonly unsoundTypes: Objection[];
  readonly staleDefaults: Objection[];
  readonly unassignedFields: UnassignedField[];
  /** Methods, accessors and prototype values that are written out in the hierarchy, and that an own property hides. */
  readonly hiddenMembers: Objection[];
}

export interface MissingFields extends Certainty {
  fields: Mention[];
  /** Where fields can be derived: the smallest sets of further arguments that complete the call. */
  completions?: string[][];
  consequence?: string;
}

export interface UnknownKey extends Mention, Certainty {
  reason: "no-field" | "getter" | "skipped" | "sealed" | "not-in-init" | "renamed" | "positional";
  effect: "throws" | "dropped" | "kept";
  /** The name that was probably meant. */
  instead?: string;
  cause?: Cause;
}

export interface TypeMismatch extends Mention, Certainty {
  given: string;
  expected: string;
  reason: "type" | "undefined-replaces-default" | "keywords-too-early";
  cause?: Cause;
}

/** A construction, a `super(…)` call, or a call of a factory, copier or comparator, matched against the fields. */
export interface CallModel {
  location: Location;
  /** As written, such as `new Point` or `Point.create`. */
  callee: string;
  className: string;
  missing?: MissingFields;
  unknownKeys: UnknownKey[];
  mismatches: TypeMismatch[];
  extra?: { location: Location; takes: number; given: number };
  positionalKeyword?: { location: Location; fields: Mention[] };
  notADataclass?: Mention;
  bareConstruction?: BareConstruction;
  objections: (Objection & { effect: "dropped" | "erased" | "ill-typed" | "refused" | "not-stored" | "no-instance" })[];
}

/** A write or `delete` that an instance refuses. */
export interface WriteModel extends Mention, Certainty {
  className: string;
  deletes: boolean;
  refusal: "frozen" | "sealed" | { message: string };
  help?: string;
  cause?: Cause;
}

export interface Operand extends Mention {
  /** It defines `valueOf` or `Symbol.toPrimitive`. */
  converts: boolean;
  hasToString: boolean;
  /** Its transform or its own `equals` compares by value. */
  eq: boolean;
  order: boolean;
  /** The method that orders its instances. */
  comparator?: string;
}

/** A comparison of two instances whose classes are known in full. */
export interface ComparisonModel {
  location: Location;
  /** An operator, or the name of a comparator. */
  operator: string;
  kind: "relational" | "comparator" | "identity";
  left: Operand;
  right: Operand;
  /** The two cannot be of one class. */
  differentClasses: boolean;
}

export interface FileModel {
  path: string;
  /** The first is the cause; the rest may follow from it. */
  syntaxErrors: { location: Location; message: string }[];
  markerFaults: Objection[];
  /** Faults in the keys given to a library's class factory, which need not be part of any class declaration. */
  invalidKeys: Objection[];
  /** Changes to stored rows that their library does not store. */
  lostChanges: Objection[];
  /** Copies that write the `undefined` of an instance's bare fields over other values. */
  erasingCopies: Objection[];
  staleDefaults: Objection[];
  readonly lostOnCopy: LostMember[];
  sharedDefaults: SharedDefault[];
}
