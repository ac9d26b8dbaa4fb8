const MAX_DEPTH = 13;

/** A part of the schema that was looked at, or a result and what it was made from. */
export type Basis = { read: string } | { basis: Basis[] };

export interface Step<Result = unknown> {
  basis: Basis[];
  /** The function, view or table being followed. */
  subject?: unknown;
  /** How many subjects deep it goes. */
  height: number;
  /** The bits that it, or a result that it was made from, was marked with. */
  marks: number;
  result?: Result;
}

/** Thrown at recursion, to begin the question again by itself. */
const RECURSION = Symbol('recursion');

/**
 * Remembers results, with what each was made from. An answer never depends on which questions came before it, which
 * is what lets a later run keep some answers and not others. Recursion is cut short where it is met, and so would
 * depend on the way in: a question that meets any shares nothing with the others.
 */
export class Memo {
  private readonly shared = new Map<string, Step>();
  private readonly recursive = new Map<string, Step>();
  private known = this.shared;
  private readonly stack: Step[] = [];
  private readonly followed = new Set<unknown>();
  private readonly reads = new Map<string, Map<string, Basis>>();

  private get current(): Step | undefined {
    return this.stack[this.stack.length - 1];
  }

  /** Notes that the result under way depends on the part of the schema that has this key: the letter, then the id. */
  read(letter: string, id: string): void {
    const { basis } = this.current ?? {};
    if (!basis) return;
    const byId = entryOf(this.reads, letter, () => new Map<string, Basis>());
    const read = entryOf(byId, id, () => ({ read: letter + id }));
    if (!basis.includes(read)) basis.push(read);
  }

  /** Marks the result under way, and so every result that is made from it. */
  mark(bit: number): void {
    if (this.current) this.current.marks |= bit;
  }

  isMarked(bit: number): boolean {
    return ((this.current?.marks ?? 0) & bit) !== 0;
  }

  /** `work` may be run twice. With a subject, there is no result where that is being followed already. */
  step<Result>(key: string | undefined, work: () => Result, subject?: unknown): Step<Result> {
    const parent = this.current;
    if (!parent) return this.ask(key, work, subject);
    const step = this.find<Result>(this.known, key) ?? this.run(key, work, subject);
    if (!parent.basis.includes(step)) parent.basis.push(step);
    parent.marks |= step.marks;
    parent.height = Math.max(parent.height, step.height);
    return step;
  }

  private find<Result>(steps: Map<string, Step>, key: string | undefined): Step<Result> | undefined {
    return key === undefined ? undefined : (steps.get(key) as Step<Result> | undefined);
  }

  private ask<Result>(key: string | undefined, work: () => Result, subject: unknown): Step<Result> {
    try {
      return this.find(this.shared, key) ?? this.find(this.recursive, key) ?? this.run(key, work, subject);
    } catch (thrown) {
      if (thrown !== RECURSION) throw thrown;
    }
    this.known = new Map();
    try {
      const step = this.run(key, work, subject);
      if (key !== undefined) this.recursive.set(key, step);
      return step;
    } finally {
      this.known = this.shared;
    }
  }

  private run<Result>(key: string | undefined, work: () => Result, subject: unknown): Step<Result> {
    const isShared = this.known === this.shared;
    const step: Step<Result> = { basis: [], subject, height: 0, marks: 0, result: undefined };
    if (subject !== undefined && this.isTooDeep(subject)) {
      if (isShared) throw RECURSION;
      return step;
    }
    this.stack.push(step);
    try {
      step.result = work();
    } finally {
      this.stack.pop();
    }
    if (subject !== undefined) {
      // A remembered result can hide the recursion that working it out here would have met.
      step.height++;
      if (isShared && (step.height > MAX_DEPTH || (this.followed.has(subject) && follows(step, subject))))
        throw RECURSION;
      this.followed.add(subject);
    }
    if (key !== undefined) this.known.set(key, step);
    return step;
  }

  private isTooDeep(subject: unknown): boolean {
    const active = this.stack.filter((step) => step.subject !== undefined);
    return active.length >= MAX_DEPTH || active.some((step) => step.subject === subject);
  }
}

function entryOf<Entry>(entries: Map<string, Entry>, key: string, make: () => Entry): Entry {
  const known = entries.get(key);
  if (known) return known;
  const made = make();
  entries.set(key, made);
  return made;
}

/** Whether a result that this one was made from, at any depth, is about the subject. */
function follows(step: Step, subject: unknown): boolean {
  const below = new Set([step]);
  for (const { basis } of below) {
    for (const each of basis as Partial<Step>[]) {
      if (each.subject === subject) return true;
      if (each.height) below.add(each as Step);
    }
  }
  return false;
}
