// Sets of paths through some code, kept as a shared decision diagram: two ways of reaching the same paths give the same object.

/** What the answer to an undecided test depends on. */
export const Source = {
  /** What the caller passes. */
  argument: 1,
  /** Something outside the code being followed, which may well go either way. */
  outside: 2,
  /** Something that is possible but that nothing points to, such as an exception. The expected answer is no. */
  accident: 4,
  /** State that was lost sight of. It may always give the same answer, and which one cannot be told. */
  obscure: 8,
} as const;
export type Source = (typeof Source)[keyof typeof Source];

/** The paths on which something holds: `yes` where the question is answered yes, and `no` elsewhere. */
export interface Condition {
  readonly id: number;
  /** Later questions are nearer the root, which makes entering a branch one step. */
  readonly question: number;
  readonly source: number;
  /** The sources of all its questions, as bits. */
  readonly sources: number;
  readonly yes: Condition;
  readonly no: Condition;
}

const leaf = (id: number): Condition => ({ id, question: 0, source: 0, sources: 0 }) as Condition;
export const NEVER = leaf(0);
export const ALWAYS = leaf(1);

/** Three ids are packed into one number, which has 53 bits. */
const ID_RANGE = 2 ** 17;
const MOST_OPERATIONS = 100_000;
const pack = (a: number, b: number, c: number): number => (a * ID_RANGE + b) * ID_RANGE + c;

/** Combines the conditions of one run. */
export class Paths {
  /** There were too many to keep apart, so no answer since then means anything. */
  overflowed = false;
  private questions = 0;
  private readonly conditions = new Map<number, Condition>();
  private readonly results = new Map<number, Condition>();

  /** How much work and memory they have taken. */
  get operations(): number {
    return this.results.size + this.conditions.size;
  }

  /** The paths that answer a new question with yes. */
  ask(source: Source): Condition {
    return this.node({ question: ++this.questions, source }, ALWAYS, NEVER);
  }

  /** `yes` on the paths of `test`, and `no` on the others. */
  choose(test: Condition, yes: Condition, no: Condition): Condition {
    if (test === ALWAYS || yes === no) return yes;
    if (test === NEVER) return no;
    if ((yes === ALWAYS || yes === test) && no === NEVER) return test;
    const key = pack(test.id, yes.id, no.id);
    const known = this.results.get(key);
    if (known) return known;
    this.overflowed ||= this.operations > MOST_OPERATIONS;
    if (this.overflowed) return ALWAYS;
    const top = [yes, no].reduce((latest, one) => (one.question > latest.question ? one : latest), test);
    const given = (answer: "yes" | "no"): Condition => {
      const rest = (one: Condition): Condition => (one.question === top.question ? one[answer] : one);
      return this.choose(rest(test), rest(yes), rest(no));
    };
    const result = this.node(top, given("yes"), given("no"));
    this.results.set(key, result);
    return result;
  }

  and(a: Condition, b: Condition): Condition {
    return this.choose(a, b, NEVER);
  }

  or(a: Condition, b: Condition): Condition {
    return a === b ? a : this.choose(a, ALWAYS, b);
  }

  not(a: Condition): Condition {
    return this.choose(a, NEVER, ALWAYS);
  }

  without(a: Condition, b: Condition): Condition {
    return a === b || a === NEVER ? NEVER : this.choose(b, NEVER, a);
  }

  union(conditions: readonly Condition[]): Condition {
    return conditions.reduce((all, one) => this.or(all, one), NEVER);
  }

  overlap(a: Condition, b: Condition): boolean {
    return this.and(a, b) !== NEVER;
  }

  covers(whole: Condition, part: Condition): boolean {
    return this.without(part, whole) === NEVER;
  }

  /** Drops the questions of some sources: the result holds for `some` of their answers, for `every` one, or for the answer `no`. */
  settle(condition: Condition, sources: number, answers: "some" | "every" | "no"): Condition {
    if (!(condition.sources & sources)) return condition;
    const settled = new Map<Condition, Condition>();
    const visit = (one: Condition): Condition => {
      if (!(one.sources & sources)) return one;
      if (!settled.has(one)) settled.set(one, combine(one));
      return settled.get(one)!;
    };
    const combine = (one: Condition): Condition => {
      if (!(one.source & sources)) return this.node(one, visit(one.yes), visit(one.no));
      if (answers === "no") return visit(one.no);
      return answers === "some" ? this.or(visit(one.yes), visit(one.no)) : this.and(visit(one.yes), visit(one.no));
    };
    return visit(condition);
  }

  /** Whether the answer to any of some questions makes a difference to a condition. */
  dependsOn(condition: Condition, questions: readonly Condition[]): boolean {
    const parts = new Set([condition]);
    for (const part of parts) if (part.question > 0) parts.add(part.yes).add(part.no);
    const asked = new Set([...parts].map(({ question }) => question));
    return questions.some(({ question }) => asked.has(question));
  }

  /** The paths of a condition that there is reason to think are taken. */
  expected(condition: Condition): Condition {
    return this.settle(this.settle(condition, Source.accident, "no"), Source.obscure, "every");
  }

  private node({ question, source }: Pick<Condition, "question" | "source">, yes: Condition, no: Condition): Condition {
    if (yes === no) return yes;
    const key = pack(question, yes.id, no.id);
    let condition = this.conditions.get(key);
    if (!condition) {
      condition = { id: this.conditions.size + 2, question, source, sources: source | yes.sources | no.sources, yes, no };
      this.conditions.set(key, condition);
    }
    return condition;
  }
}
