import { isSameType, parseTypeName, type TypeParts } from '@sbtools/schema';
import type { Catalog } from '../fold/catalog.js';
import { BINARY_CASTS } from './built-in-facts.js';
import { isConstrainedDomain, unwrapDomains } from './domains.js';

const TIME_TYPES = ['time', 'timetz', 'timestamp', 'timestamptz', 'interval'];
const FULL_PRECISION = 6;
/** Finest first. Only an interval's finest field limits its values. */
const INTERVAL_UNITS = ['second', 'minute', 'hour', 'day', 'month', 'year'];

/** Whether every value that the old limits allow fits the new ones unchanged, in a way that PostgreSQL recognises. */
function limitsRelax({ name, modifiers, fields }: TypeParts, old: Pick<TypeParts, 'modifiers' | 'fields'>): boolean {
  if (name === 'interval') {
    const [unit, oldUnit] = [fields, old.fields].map((each) =>
      INTERVAL_UNITS.indexOf(each?.split(' ').at(-1) ?? 'second'),
    );
    if (oldUnit !== 0 || unit !== 0) return (unit ?? 0) <= (oldUnit ?? 0);
  }
  const [size, scale = 0] = modifiers.map(Number);
  const [oldSize, oldScale = 0] = old.modifiers.map(Number);
  if (size === undefined || modifiers.join() === old.modifiers.join()) return true;
  if (TIME_TYPES.includes(name)) return size >= (oldSize ?? FULL_PRECISION);
  return (
    ['varchar', 'varbit', 'numeric'].includes(name) && oldSize !== undefined && size >= oldSize && scale === oldScale
  );
}

const isUtc = (zone: string | undefined): boolean =>
  /^'?(etc\/)?(utc|gmt|uct|zulu|universal|[+-]?0+(:00)?)'?$/i.test(zone ?? '');

/** Whether stored values must be written again to go from one type to the other. */
export function conversionRewrites(from: string, to: string, catalog: Catalog): boolean {
  if (isSameType(from, to)) return false;
  if (isConstrainedDomain(to, catalog)) return true;
  const source = unwrapDomains(from, catalog);
  const [old, next] = [parseTypeName(source.base), parseTypeName(unwrapDomains(to, catalog).base)];
  const isSameBase = old.name === next.name && (old.schema === next.schema || !old.schema || !next.schema);
  if (old.isArray || next.isArray) return !(isSameBase && old.isArray === next.isArray && next.modifiers.length === 0);
  // A value that passes through a cast or a domain forgets its limits.
  if (isSameBase) return !limitsRelax(next, source.domains.length > 0 ? { modifiers: [] } : old);
  const swapsZone = [old.name, next.name].sort().join() === 'timestamp,timestamptz';
  const isBinary = BINARY_CASTS.has(`${old.name}>${next.name}`) || (swapsZone && isUtc(catalog.timeZone));
  return !isBinary || !limitsRelax(next, { modifiers: [] });
}

/** Whether an index on the column still sorts the same way, so that it can be kept. */
export function sortsAlike(from: string, to: string, catalog: Catalog): boolean {
  const [old, next] = [from, to].map((type) =>
    parseTypeName(unwrapDomains(type, catalog).base).name.replace('varchar', 'text').replace('cidr', 'inet'),
  );
  return old === next;
}
