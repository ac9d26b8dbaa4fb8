/** A value that cannot be worked out. Text that is partly known keeps those parts, with `HOLE` for the others. */
export class Unknown {
  constructor(readonly partial?: string) {}
}
export const UNKNOWN: Unknown = new Unknown();
export const HOLE = '\uE000';

type OidClass = 'class' | 'type' | 'proc' | 'namespace' | 'role' | 'constraint' | 'publication' | 'extension';

/** An object's oid, which stands for the object. `text` is how its `reg…` type prints it. */
export class Oid {
  constructor(
    readonly of: OidClass,
    readonly id: string,
    readonly text: string,
  ) {}
}

/** A row. A column that it lacks is unknown rather than an error. */
export class Fields {
  constructor(readonly values: ReadonlyMap<string, Value>) {}
}

export type Value = string | number | boolean | null | Unknown | Oid | Fields | Value[];

export const fields = (values: Record<string, Value | undefined>): Fields =>
  new Fields(new Map(Object.entries(values).map(([name, value]) => [name, value ?? null])));

export const isUnknown = (value: Value | undefined): value is Unknown => value instanceof Unknown;

/** True, false, null or unknown. */
export function truthOf(value: Value): boolean | null | Unknown {
  if (typeof value === 'string') return /^(t|true|y|yes|on|1)$/i.test(value);
  return typeof value === 'boolean' || value === null ? value : UNKNOWN;
}

/** A value as text, with holes where it is unknown. NULL is empty. */
export function textOf(value: Value): string {
  if (value instanceof Unknown) return value.partial ?? HOLE;
  if (value instanceof Oid) return value.text;
  if (value instanceof Fields) return HOLE;
  if (!Array.isArray(value)) return String(value ?? '');
  const element = (each: Value): string => {
    const text = each === null ? 'NULL' : textOf(each);
    return Array.isArray(each) || /^[^\s{}",\\]+$/.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
  };
  return `{${value.map(element).join(',')}}`;
}

const MAX_TEXT_LENGTH = 1 << 20;

export const fromText = (text: string): Value => {
  if (text.length > MAX_TEXT_LENGTH) return UNKNOWN;
  return text.includes(HOLE) ? new Unknown(text) : text;
};

/** An array, from one or from its text. */
export function arrayOf(value: Value): Value[] | null | Unknown {
  if (Array.isArray(value) || value === null) return value;
  const inner = typeof value === 'string' ? /^\s*\{([^{]*)\}\s*$/.exec(value)?.[1] : undefined;
  if (inner === undefined) return UNKNOWN;
  return [...inner.matchAll(/"((?:[^"\\]|\\.)*)"|[^,\s][^,]*/g)].map(
    ([bare, quoted]) => quoted?.replace(/\\(.)/g, '$1') ?? bare.trim(),
  );
}

/** Negative, zero or positive; null when either is NULL. */
export function compare(left: Value, right: Value): number | null | Unknown {
  if (left === null || right === null) return null;
  if (isUnknown(left) || isUnknown(right) || left instanceof Fields || right instanceof Fields) return UNKNOWN;
  if (left instanceof Oid && right instanceof Oid) return compare(left.id, right.id);
  if (left instanceof Oid || right instanceof Oid)
    return left === 0 || right === 0 ? 1 : compare(textOf(left), textOf(right));
  if (typeof left === 'boolean' || typeof right === 'boolean') return Number(truthOf(left)) - Number(truthOf(right));
  if (typeof left === 'number' || typeof right === 'number') {
    const difference = Number(left) - Number(right);
    return Number.isNaN(difference) ? UNKNOWN : difference;
  }
  const [first, second] = [textOf(left), textOf(right)];
  if (first.includes(HOLE) || second.includes(HOLE)) return UNKNOWN;
  return first === second ? 0 : first < second ? -1 : 1;
}

/** OR, or with `decisive` false AND, in three-valued logic with unknowns. */
export function combine(values: readonly Value[], decisive: boolean): Value {
  const truths = values.map(truthOf);
  if (truths.includes(decisive)) return decisive;
  if (truths.some(isUnknown)) return UNKNOWN;
  return truths.includes(null) ? null : !decisive;
}
