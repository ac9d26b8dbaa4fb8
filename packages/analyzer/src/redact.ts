import { redactSecrets } from '@sbtools/sdk';

/** The fields that hold the user's SQL or prose. */
const FREE_TEXT = new Set(
  'body definition default generated expression predicate using withCheck where comment reason settings'.split(' '),
);
const NO_TEXT = new Set(['dependsOn', 'grants', 'origin', 'changedAt', 'definedAt']);

/** Data without its key-shaped literals. Only what holds one is copied. */
export function redacted<Data>(data: Data, isFreeText = false): Data {
  if (typeof data === 'string') return (isFreeText ? redactSecrets(data) : data) as Data;
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) {
    let items: unknown[] | undefined;
    for (let index = 0; index < data.length; index++) {
      const item: unknown = redacted(data[index], isFreeText);
      if (item === data[index]) continue;
      items ??= [...data];
      items[index] = item;
    }
    return (items ?? data) as Data;
  }
  let copy: Data | undefined;
  for (const key in data) {
    const field = data[key];
    if (typeof field === 'object' ? NO_TEXT.has(key) : typeof field !== 'string') continue;
    const value = redacted(field, isFreeText || FREE_TEXT.has(key));
    if (value === field) continue;
    copy ??= { ...data };
    copy[key] = value;
  }
  return copy ?? data;
}
