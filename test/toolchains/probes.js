// Small programs that each set `globalThis.answer` to what a compiler made of one construct.
const prelude = `
let setterRan = false, decoratorRan = false, metadata = false;
class Base {}
Object.defineProperty(Base.prototype, "x", { set() { setterRan = true; }, configurable: true });
Object.assign(Reflect, { metadata: () => () => { metadata = true; } });
function d() { decoratorRan = true; }
const setUp = (made) => (Object.hasOwn(made, "x") ? "define" : setterRan ? "assign" : "none");
`;
const probe = (member, answer = "setUp(new A(1))") =>
  `${prelude}class A extends Base { ${member} }\nglobalThis.answer = ${answer};\nexport {};\n`;

export const PROBES = {
  bare: probe("x!: number;"),
  initialized: probe("x = 1;"),
  parameter: probe("constructor(public x: number) { super(); }"),
  first: probe("y = this.z; constructor(public z: number) { super(); }", 'new A(1).y === 1 ? "parameters" : "fields"'),
  declared: probe("declare x: number;"),
  decoratedBare: probe("@d x!: number;"),
  decoratedInitialized: probe("@d x = 1;"),
  decoratedDeclared: probe("@d declare x: number;", 'decoratorRan ? setUp(new A()) : "dropped"'),
  metadata: probe("@d x: number = 1;", "metadata"),
  declaredMetadata: probe("@d declare x: number;", "metadata"),
  accessor: probe("@d accessor x = 1;", 'decoratorRan && new A().x === 1 && !Object.hasOwn(new A(), "x")'),
};

export const JAVASCRIPT_PROBES = { bare: probe("x;"), initialized: probe("x = 1;") };
