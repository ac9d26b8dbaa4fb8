import { redactSecrets } from '@sbtools/sdk';

/** The fields that hold the user's SQL or prose. */
const FREE_TEXT = new Set(
  'body definition default generated expression predicate using withCheck where comment reason settings'.split(' '),
);
const NO_TEXT = new Set(['dependsOn', 'grants', 'origin', 'changedAt', 'definedAt', 'files']);

/** Data without its key-shaped literals. Only what holds one is copied. */
export function redacted<Data>(data: Data, isFreeText = false): Data {
  if (typeof data === 'string') return (isFreeText ? redactSecrets(data) : data) as Data;
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) {
    const items = data.map((item) => redacted(item, isFreeText));
    return items.some((item, index) => item !== data[index]) ? (items as Data) : data;
  }
  let copy: Data | undefined;
  for (const key in data) {
    const value = NO_TEXT.has(key) ? data[key] : redacted(data[key], isFreeText || FREE_TEXT.has(key));
    if (value === data[key]) continue;
    copy ??= { ...data };
    copy[key] = value;
  }
  return copy ?? data;
}
