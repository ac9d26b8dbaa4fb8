import { hashContent } from '../hash.js';
import type { ArtifactEnvelope } from './envelope.js';

// An artifact file is ordinary JSON with `data` last and a hash of that text in `meta.dataHash`. Checking the hash
// shows that the data is undamaged, at a fraction of the cost of parsing and validating it again.

const DATA_START = '\n  "data": ';

export interface ArtifactFile {
  header: Omit<ArtifactEnvelope, 'data'>;
  dataHash: string;
  data(): unknown;
}

/** Gives a checksum of the data's hash that only this checkout can make. */
export type Signer = (dataHash: string) => string | undefined;

/** Longer data is not indented: nobody reads it unaided, and the spaces would be a third of it. */
const MAX_INDENTED = 50_000;

export function addChecksum(
  { data, ...fields }: ArtifactEnvelope,
  sign?: Signer,
): { parts: Buffer[]; artifact: ArtifactFile } {
  const compact = JSON.stringify(data) ?? 'null';
  const json = compact.length > MAX_INDENTED ? compact : JSON.stringify(data ?? null, null, 2).replaceAll('\n', '\n  ');
  const tail = [DATA_START, json, '\n}\n'].map((text) => Buffer.from(text));
  const dataHash = hashContent(tail);
  const header = { ...fields, meta: { ...fields.meta, dataHash, signature: sign?.(dataHash) } };
  const head = Buffer.from(`${JSON.stringify(header, null, 2).slice(0, -2)},`);
  return { parts: [head, ...tail], artifact: { header, dataHash, data: () => data } };
}

/** Undefined for a file that was damaged, edited or written by other means. */
export function verifyChecksum(bytes: Buffer): ArtifactFile | undefined {
  const start = bytes.indexOf(DATA_START);
  const header = start > 0 ? parseHeader(bytes.toString('utf8', 0, start - 1)) : undefined;
  const dataHash = header && hashContent(bytes.subarray(start));
  if (dataHash === undefined || header?.meta?.dataHash !== dataHash) return undefined;
  let parsed: { data: unknown } | undefined;
  const data = (): unknown => {
    parsed ??= JSON.parse(`{${bytes.toString('utf8', start)}`);
    return parsed?.data;
  };
  return { header, dataHash, data };
}

function parseHeader(fields: string): ArtifactFile['header'] | undefined {
  try {
    return JSON.parse(`${fields}}`);
  } catch {
    return undefined;
  }
}
