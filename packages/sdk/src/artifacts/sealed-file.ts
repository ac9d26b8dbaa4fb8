import { hashContent } from '../hash.js';
import type { ArtifactEnvelope } from './envelope.js';
import { jsonBytes } from './json-bytes.js';

// An artifact file is ordinary JSON with `data` last and a hash of that text in `meta.dataHash`. Checking the hash
// shows that the data is as it was validated, at a fraction of the cost of parsing and validating it again.

const DATA_START = '\n  "data": ';

export interface SealedArtifact {
  header: Omit<ArtifactEnvelope, 'data'>;
  dataHash: string;
  data(): unknown;
}

/** The headers of sbt's own artifacts fit in this many bytes. */
export const USUAL_HEADER_BYTES = 4096;

/** Longer data is not indented: nobody reads it unaided, and the spaces would be a third of it. */
const MAX_INDENTED = 50_000;

export function seal({ data, ...fields }: ArtifactEnvelope): { parts: Buffer[]; artifact: SealedArtifact } {
  const compact = jsonBytes(data);
  const isLong = compact.reduce((sum, { length }) => sum + length, 0) > MAX_INDENTED;
  const json = isLong ? compact : [Buffer.from(JSON.stringify(data ?? null, null, 2).replaceAll('\n', '\n  '))];
  const tail = [Buffer.from(DATA_START), ...json, Buffer.from('\n}\n')];
  const dataHash = hashContent(tail);
  const header = { ...fields, meta: { ...fields.meta, dataHash } };
  const head = Buffer.from(`${JSON.stringify(header, null, 2).slice(0, -2)},`);
  return { parts: [head, ...tail], artifact: { header, dataHash, data: () => data } };
}

/** What a file says of itself, which is known to be so only once `unseal` has checked the rest. */
export function headerOf(start: Buffer): SealedArtifact['header'] | undefined {
  const end = start.indexOf(DATA_START);
  try {
    return end < 1 ? undefined : JSON.parse(`${start.toString('utf8', 0, end - 1)}}`);
  } catch {
    return undefined;
  }
}

/** Undefined for a file that was damaged, edited or written by other means. */
export function unseal(bytes: Buffer): SealedArtifact | undefined {
  const header = headerOf(bytes);
  const start = bytes.indexOf(DATA_START);
  const dataHash = header && hashContent(bytes.subarray(start));
  if (dataHash === undefined || header?.meta?.dataHash !== dataHash) return undefined;
  let parsed: { data: unknown } | undefined;
  const data = (): unknown => {
    parsed ??= JSON.parse(`{${bytes.toString('utf8', start)}`);
    return parsed?.data;
  };
  return { header, dataHash, data };
}
