import { hashContent } from '@sbtools/sdk/hash';
import { decodeSql, tokenize } from '@sbtools/sql/text';

const SECTION = /^--\s*(?:migrate:|\+goose\s+|\+migrate\s+)(up|down)\b/i;

export const checksumOf = (sql: string): string => hashContent(sql.replaceAll('\r\n', '\n').trimEnd());

/**
 * The checksum that ledgers hold from before each runner had its own markers. It left out the down sections of dbmate,
 * goose and sql-migrate in any layout, and read a file with one invalid byte as Windows-1252 throughout.
 */
export function releasedChecksum(bytes: Uint8Array): string {
  const { text } = decodeSql(bytes, { mendsUtf8: false });
  let [forward, position, isDown] = ['', 0, false];
  for (const { kind, start, end } of /down\b/i.test(text) ? tokenize(text) : []) {
    const direction = kind === 'comment' ? SECTION.exec(text.slice(start, end))?.[1]?.toLowerCase() : undefined;
    if (direction === undefined || isDown === (direction === 'down')) continue;
    const part = text.slice(position, start);
    forward += isDown ? part.replace(/[^\n]+/g, '') : part;
    [position, isDown] = [start, !isDown];
  }
  return checksumOf(isDown ? forward : forward + text.slice(position));
}
