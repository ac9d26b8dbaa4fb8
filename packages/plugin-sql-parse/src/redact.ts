import { redactSecrets } from '@sbtools/sdk';

/** The fields that hold the user's SQL or prose. */
const FREE_TEXT = /^(body|definition|default|generated|expression|predicate|using|withCheck|where|comment|reason)$/;
const NO_TEXT = /^(dependsOn|grants|origin|changedAt)$/;

/** Data without its key-shaped literals. Only what holds one is copied. */
export function redacted<Data>(data: Data, isFreeText = false): Data {
  if (typeof data === 'string') return (isFreeText ? redactSecrets(data) : data) as Data;
  if (typeof data !== 'object' || data === null) return data;
  let copy: Data | undefined;
  for (const key in data) {
    const value = NO_TEXT.test(key)
      ? data[key]
      : redacted(data[key], isFreeText || key === 'settings' || FREE_TEXT.test(key));
    if (value === data[key]) continue;
    copy ??= (Array.isArray(data) ? [...data] : { ...data }) as Data;
    copy[key as keyof Data] = value;
  }
  return copy ?? data;
}
