import { knownJson } from './known-json.js';

const ITEMS_AT_ONCE = 40;
const COMMA = 0x2c;

/**
 * Data as compact JSON, a few items of each list at a time. As one string, a single character beyond Latin-1 would
 * double the size of all of it and make it several times slower to encode.
 */
export function jsonBytes(data: unknown): Buffer[] {
  const isRecord = typeof data === 'object' && data !== null && Object.getPrototypeOf(data) === Object.prototype;
  if (!isRecord || 'toJSON' in data) return [Buffer.from(JSON.stringify(data) ?? 'null')];
  const parts: Buffer[] = [];
  let pending = '{';
  for (const [key, value] of Object.entries(data)) {
    const isLong = Array.isArray(value) && value.length > ITEMS_AT_ONCE;
    const text = isLong ? '[' : JSON.stringify(value);
    if (text === undefined) continue;
    pending += `${pending === '{' ? '' : ','}${JSON.stringify(key)}:${text}`;
    if (!isLong) continue;
    for (let start = 0; start < value.length; start += ITEMS_AT_ONCE) {
      parts.push(Buffer.from(pending), itemsOf(value.slice(start, start + ITEMS_AT_ONCE)));
      pending = ',';
    }
    pending = ']';
  }
  return [...parts, Buffer.from(`${pending}}`)];
}

/** A list's JSON without its brackets. */
function itemsOf(items: unknown[]): Buffer {
  const known = items.map(knownJson);
  if (!known.every((json) => json !== undefined)) return Buffer.from(JSON.stringify(items)).subarray(1, -1);
  const joined = Buffer.allocUnsafe(known.reduce((sum, { length }) => sum + length + 1, 0));
  let end = 0;
  for (const json of known) {
    joined.set(json, end);
    end += json.length;
    joined[end++] = COMMA;
  }
  return joined.subarray(0, -1);
}
