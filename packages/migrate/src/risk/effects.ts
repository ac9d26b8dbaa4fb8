import { parseTypeName, type TypeParts } from '@sbtools/schema';

/** The decimal digits that every value of a whole-number type fits in. */
const WHOLE: ReadonlyMap<string, number> = new Map([
  ['int2', 5],
  ['int4', 10],
  ['int8', 19],
]);

const WIDENINGS = new Set(
  `int2>int4 int2>int8 int4>int8 int2>float4 int2>float8 int4>float8 float4>float8 bool>int4 cidr>inet bit>varbit
  date>timestamp date>timestamptz timestamp>timestamptz time>timetz time>interval jsonb>json`.split(/\s+/),
);

const STRINGS = ['text', 'varchar', 'bpchar', 'citext'];

function holdsAllOf(next: TypeParts, old: TypeParts): boolean {
  const [[size, scale = 0], [oldSize, oldScale = 0]] = [next.modifiers.map(Number), old.modifiers.map(Number)];
  const isSame = old.name === next.name && old.schema === next.schema;
  if (isSame && next.fields !== undefined && next.fields !== old.fields) return false;
  if (size === undefined) {
    const isNumber = WHOLE.has(old.name) && next.name === 'numeric';
    return (
      isSame ||
      isNumber ||
      WIDENINGS.has(`${old.name}>${next.name}`) ||
      (STRINGS.includes(next.name) && next.name !== 'bpchar')
    );
  }
  if (next.name === 'numeric' && WHOLE.has(old.name)) return size - scale >= (WHOLE.get(old.name) ?? 0);
  if (isSame && old.modifiers.join() === next.modifiers.join()) return true;
  if (isSame && /^(time|interval)/.test(next.name)) return size >= (oldSize ?? 6);
  const isComparable =
    (isSame && ['numeric', 'varbit', 'bpchar'].includes(next.name)) ||
    (next.name === 'varchar' && STRINGS.includes(old.name));
  return isComparable && oldSize !== undefined && scale >= oldScale && size - scale >= oldSize - oldScale;
}

/** Whether some value of one type could be rejected, rounded or cut by the other. Pass the types behind any domains. */
export function narrows(before: string, after: string): boolean {
  const [old, next] = [parseTypeName(before), parseTypeName(after)];
  return (old.isArray && !next.isArray && after !== 'text') || !holdsAllOf(next, old);
}
