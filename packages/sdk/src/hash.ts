import { createHash } from 'node:crypto';

export const hashContent = (content: string | Uint8Array): string =>
  `sha256:${createHash('sha256').update(content).digest('hex')}`;

/** Hashes plain data, whatever order its keys were set in. */
export const hashValue = (value: unknown): string => hashContent(JSON.stringify(value ?? null, withSortedKeys));

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
}
