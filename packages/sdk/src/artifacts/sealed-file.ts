import { hashContent } from '../hash.js';
import type { ArtifactEnvelope } from './envelope.js';

// An artifact file is ordinary JSON with `data` last and a hash of that text in `meta.dataHash`. Checking the hash
// shows that the data is as it was validated, at a fraction of the cost of parsing and validating it again.

const DATA_START = '\n  "data": ';

export interface SealedArtifact {
  header: Omit<ArtifactEnvelope, 'data'>;
  dataHash: string;
  data(): unknown;
}

/** Longer data is not indented: nobody reads it unaided, and the spaces would be a third of it. */
const MAX_INDENTED = 50_000;

export function seal({ data, ...fields }: ArtifactEnvelope): { parts: Buffer[]; artifact: SealedArtifact } {
  const compact = JSON.stringify(data) ?? 'null';
  const text = compact.length > MAX_INDENTED ? compact : JSON.stringify(data ?? null, null, 2).replaceAll('\n', '\n  ');
  const tail = [DATA_START, text, '\n}\n'].map((part) => Buffer.from(part));
  const dataHash = hashContent(tail);
  const header = { ...fields, meta: { ...fields.meta, dataHash } };
  const head = Buffer.from(`${JSON.stringify(header, null, 2).slice(0, -2)},`);
  return { parts: [head, ...tail], artifact: { header, dataHash, data: () => data } };
}

/** Undefined for a file that was damaged, edited or written by other means. */
export function unseal(bytes: Buffer): SealedArtifact | undefined {
  const start = bytes.indexOf(DATA_START);
  if (start < 1) return undefined;
  let header: SealedArtifact['header'];
  try {
    header = JSON.parse(`${bytes.toString('utf8', 0, start - 1)}}`);
  } catch {
    return undefined;
  }
  const dataHash = hashContent(bytes.subarray(start));
  if (header.meta?.dataHash !== dataHash) return undefined;
  let parsed: { data: unknown } | undefined;
  const data = (): unknown => {
    parsed ??= JSON.parse(`{${bytes.toString('utf8', start)}`);
    return parsed?.data;
  };
  return { header, dataHash, data };
}
