import { createHash, hash } from 'node:crypto';

/** Several parts hash as they would joined. */
export function hashContent(content: string | Uint8Array | readonly Uint8Array[]): string {
  if (typeof content === 'string' || content instanceof Uint8Array) return `sha256:${hash('sha256', content)}`;
  const joined = createHash('sha256');
  for (const part of content) joined.update(part);
  return `sha256:${joined.digest('hex')}`;
}

/** Hashes plain data, whatever order its keys were set in. */
export const hashValue = (value: unknown): string => hashContent(JSON.stringify(value ?? null, withSortedKeys));

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
}
