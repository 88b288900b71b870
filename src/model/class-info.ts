import * as ts from "typescript/ast";
import { ModifierFlags, type Node, NodeFlags } from "typescript/ast";
import { type ClassValue, force, type Forced, rootOf } from "../evaluate/values.js";
import { indexOfTree } from "../program/index/file-index.js";
import { lookUp } from "../program/scope.js";
import { type ClassNode, decoratorsOf, fileContaining, hasModifier, nameOf, unwrap, wrapped } from "../program/syntax.js";
import type { Semantics } from "../toolchains/semantics.js";
import { type AppliedDecorator, type ClassDecoration, decorateClass, NO_ACCESSORS } from "../transforms/decorators.js";
import { exportAmong } from "../transforms/registry.js";
import type { LibraryTransform } from "../transforms/transform.js";
import { LIMITS } from "../workspace/limits.js";
import { cached, type HoldsMemos } from "../workspace/memo.js";
import { isJavaScript } from "../workspace/sources.js";
import { isProperty, type MemberInfo, readMembers } from "./members.js";
import type { Model } from "./model.js";

function classNameOf(node: Node): string {
  for (let at = node; ; at = wrapped(at).parent) {
    const name = ts.isCallExpression(at) ? undefined : nameOf(at);
    if (name !== undefined) return name;
    if (at !== node && !ts.isCallExpression(at)) return "(anonymous class)";
  }
}

/** A class as it is written: its members, its place in a hierarchy and its decorators. */
export class ClassInfo implements HoldsMemos {
  memos: HoldsMemos["memos"] = null;
  readonly node: ClassNode;
  readonly name: string;
  readonly file: string;
  readonly javascript: boolean;
  /** It is only declared, so its constructor cannot be followed. */
  readonly ambient: boolean;
  readonly ownConstructor: ts.ConstructorDeclaration | undefined;
  private decorators?: Map<Node, AppliedDecorator[]>;
  private compiled?: Semantics;
  private ownMembers?: MemberInfo[];
  private chain?: ClassInfo[];
  private decorated?: ClassDecoration;

  constructor(
    readonly model: Model,
    readonly value: ClassValue,
  ) {
    this.node = value.node;
    this.name = classNameOf(this.node);
    this.file = fileContaining(this.node);
    this.javascript = isJavaScript(this.file);
    this.ambient = (this.node.flags & NodeFlags.Ambient) !== 0 || hasModifier(this.node, ModifierFlags.Ambient);
    const constructors = this.node.members.filter(ts.isConstructorDeclaration);
    this.ownConstructor = constructors.find(({ body }) => body) ?? constructors[0];
  }

  get semantics(): Semantics {
    return (this.compiled ??= this.model.project.semanticsOf(this.file));
  }

  get members(): MemberInfo[] {
    return (this.ownMembers ??= readMembers(this));
  }

  /** The value of the `extends` clause. */
  get base(): Forced | undefined {
    return this.model.linker.baseOf(this.value);
  }

  get parent(): ClassInfo | undefined {
    const { base } = this;
    return base && (this.model.classOfValue(base) ?? this.extendedThrough(base));
  }

  /** The class, then its ancestors. */
  get lineage(): ClassInfo[] {
    if (this.chain) return this.chain;
    const chain: ClassInfo[] = [this];
    for (let above = this.parent; above && chain.length <= LIMITS.ancestors; above = above.parent) chain.push(above);
    return (this.chain = chain);
  }

  /** Its hierarchy is circular, or deeper than is followed. */
  get pastLimit(): boolean {
    return this.lineage.length > LIMITS.ancestors;
  }

  /** What the topmost known class extends: a library's class, or something unknown. */
  get foundation(): Forced | undefined {
    return this.lineage.at(-1)?.base;
  }

  /** All the code that runs in its construction can be read. */
  get transparent(): boolean {
    return this.foundation === undefined && this.lineage.every(({ ambient }) => !ambient);
  }

  /** The class, and the mixin classes that its `extends` clause makes. No other class answers for their faults. */
  get ownLayers(): ClassInfo[] {
    const firstDeclared = this.lineage.findIndex((layer, index) => index > 0 && !layer.value.frame);
    return firstDeclared < 0 ? this.lineage : this.lineage.slice(0, firstDeclared);
  }

  get decoration(): ClassDecoration {
    if (this.decorated) return this.decorated;
    // A decorator's code may lead back to this class.
    this.decorated = { applications: [], accessors: NO_ACCESSORS, runsCode: false, outermost: this.value };
    const { linker } = this.model;
    const written = this.decoratorsOn(this.node);
    const called = this.appliedAsFunctions();
    if (written.length + called.length === 0) return this.decorated;
    const asDecorators = decorateClass(linker, this.value, written);
    if (called.length === 0) return (this.decorated = asDecorators);
    // A function's result is another value, so it does not change what this class's own name constructs.
    const { applications, accessors } = decorateClass(linker, this.value, called);
    asDecorators.applications.push(
      ...applications.filter(({ root }) => this.model.registry.declaredOn(root) ?? this.model.registry.librariesOf(root)[0]),
    );
    asDecorators.accessors = new Map([...asDecorators.accessors, ...accessors]);
    return (this.decorated = asDecorators);
  }

  /** The decorators of the class or of a member, in the order in which they run. */
  decoratorsOn(declaration: Node): AppliedDecorator[] {
    const evaluated = (site: ts.Decorator): AppliedDecorator => ({
      decorator: this.model.linker.valueOf(site.expression, this.value.frame),
      site,
    });
    return cached((this.decorators ??= new Map()), declaration, () => decoratorsOf(declaration).toReversed().map(evaluated));
  }

  /** The nearest declaration of a member, here or in an ancestor. */
  find(name: string, test: (member: MemberInfo) => boolean = isProperty): MemberInfo | undefined {
    for (const layer of this.lineage) {
      const member = layer.members.find((one) => one.name === name && test(one));
      if (member) return member;
    }
    return undefined;
  }

  inherits(other: ClassInfo): boolean {
    return this.lineage.some(({ node }) => node === other.node);
  }

  /** `Base.extend(id)(fields)` makes a subclass of `Base`. */
  private extendedThrough(base: Forced): ClassInfo | undefined {
    const root = rootOf(base);
    if (base === root || root.kind !== "named" || root.parent?.kind !== "class") return undefined;
    const extendable = this.model.presentLibraries.some(({ model }) => model.recognise.extenders?.includes(root.name));
    return extendable ? this.model.classOfValue(root.parent) : undefined;
  }

  /** `decorator(class {})`, and `decorator(Name)` beside the declaration. */
  private appliedAsFunctions(): AppliedDecorator[] {
    const calls: ts.CallExpression[] = [];
    for (
      let inner = wrapped(this.node);
      ts.isCallExpression(inner.parent) && inner.parent.arguments[0] === inner;
      inner = wrapped(inner.parent)
    )
      calls.push(inner.parent);
    if (this.node.name) {
      const beside = indexOfTree(this.node.getSourceFile())
        .callsGiven(this.name)
        .filter((call) => isStatementOf(this.node.parent, call) && lookUp(this.name, call).includes(this.node));
      calls.push(...beside);
    }
    return calls.flatMap((site) => {
      const callee = this.model.linker.valueOf(site.expression, this.value.frame);
      const options = [...site.arguments]
        .slice(1)
        .filter((arg) => ts.isObjectLiteralExpression(unwrap(arg)))
        .map((arg) => this.model.linker.valueOf(arg));
      const decorator: Forced =
        callee.kind === "function" || options.length === 0 ? callee : { kind: "call", callee, args: options, node: site };
      return decorator.kind === "function" && !this.model.usesDeclaredTransforms ? [] : [{ decorator, site }];
    });
  }
}

function isStatementOf(block: Node, call: Node): boolean {
  let node = wrapped(call).parent;
  while (ts.isCallExpression(node) || ts.isBinaryExpression(node) || ts.isVariableDeclaration(node) || ts.isVariableDeclarationList(node))
    node = node.parent;
  return node.parent === block;
}

/** The library whose base class a value is, also behind a mixin that is not followed. */
export function libraryBase(model: Model, base: Forced | undefined, mixins = 0): LibraryTransform | undefined {
  // A class may extend a call that is given the class itself.
  if (!base || mixins > LIMITS.ancestors) return undefined;
  const root = rootOf(base);
  const direct = model.registry
    .librariesOf(root)
    .find((library) => exportAmong({ ...root, parent: undefined } as Forced, library.model.recognise.bases ?? []));
  if (direct || base.kind !== "call" || base.args.length !== 1) return direct;
  const mixedInto = force(base.args[0]);
  const inner = libraryBase(model, model.classOfValue(mixedInto)?.foundation ?? mixedInto, mixins + 1);
  return inner?.fields.sources?.some((source) => source.in === "static-property") ? inner : undefined;
}
