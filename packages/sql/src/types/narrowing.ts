import { parseTypeName, type TypeParts } from '@sbtools/schema';
import { baseTypeOf, type TypeLookup } from './domains.js';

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

/**
 * `loses`: some value could be rejected, rounded or cut. `checksLabels`: a value that the enum lacks fails the
 * conversion, and so nothing is lost. `oldTypes` is for a `before` from another schema than `after`.
 */
export function conversionLoss(
  before: string,
  after: string,
  types: TypeLookup,
  oldTypes: TypeLookup = types,
): 'loses' | 'checksLabels' | undefined {
  const [from, to] = [baseTypeOf(before, oldTypes), baseTypeOf(after, types)];
  if (types.type(to)?.kind === 'enum' && (oldTypes.type(from)?.kind === 'enum' || /^(text|varchar)/.test(from)))
    return 'checksLabels';
  const [old, next] = [parseTypeName(from), parseTypeName(to)];
  return (old.isArray && !next.isArray && to !== 'text') || !holdsAllOf(next, old) ? 'loses' : undefined;
}
