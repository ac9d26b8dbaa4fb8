import { redactSecrets } from '@sbtools/sdk';

/** The fields that hold the user's SQL or prose. */
const FREE_TEXT = /^(body|definition|default|generated|expression|predicate|using|withCheck|where|comment|reason)$/;

/** Takes key-shaped literals out of data that is about to be stored. It changes the data in place. */
export function redacted<Data>(data: Data, isFreeText = false): Data {
  if (typeof data === 'string') return (isFreeText ? redactSecrets(data) : data) as Data;
  if (typeof data !== 'object' || data === null) return data;
  for (const key in data) {
    const value = data[key];
    if (key === 'dependsOn' || key === 'grants' || key === 'origin' || key === 'changedAt') continue;
    if (typeof value === 'object') redacted(value, key === 'settings');
    else if (typeof value === 'string') data[key] = redacted(value, isFreeText || FREE_TEXT.test(key));
  }
  return data;
}
