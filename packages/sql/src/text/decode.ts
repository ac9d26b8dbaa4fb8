import { isUtf8 } from 'node:buffer';
import { SbtError } from '@sbtools/sdk/errors';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface DecodedSql {
  /** Without a byte-order mark. CRLF is kept, since a literal may hold a real one. */
  text: string;
  encoding: Encoding;
}

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Node 20's decoder gets these wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads SQL as editors and shells save it. Bytes that are not text are refused. */
export function decodeSql(bytes: Uint8Array): DecodedSql {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const encoding = detectEncoding(buffer);
  const decoded =
    encoding === 'windows-1252'
      ? buffer
          .toString('latin1')
          .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80))
      : encoding === 'utf-8'
        ? buffer.toString()
        : new TextDecoder(encoding).decode(buffer);
  // Files that were joined together carry a mark at each join, and DOS tools end a file with Ctrl-Z.
  const unmarked =
    decoded.includes('\ufeff') || decoded.includes('ï»¿') ? decoded.replace(/^(?:\ufeff|ï»¿)+/gm, '') : decoded;
  const text = unmarked.endsWith('\x1a') ? unmarked.slice(0, -1) : unmarked;
  if (text.includes('\0')) {
    throw new SbtError('UNREADABLE_FILE', 'The file holds NUL bytes, so it is not SQL text', {
      hint: 'Save it as UTF-8.',
    });
  }
  // With bare carriage returns, a file would be one line.
  return { text: text.includes('\n') ? text : text.replaceAll('\r', '\n'), encoding };
}

function detectEncoding(buffer: Buffer): Encoding {
  const mark = buffer.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  // SQL is mostly ASCII, which in UTF-16 makes every other byte zero.
  const sample = buffer.subarray(0, 400);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (sample.includes(0) && zerosAt(1) > sample.length / 4) return 'utf-16le';
  if (sample.includes(0) && zerosAt(0) > sample.length / 4) return 'utf-16be';
  return isUtf8(buffer) ? 'utf-8' : 'windows-1252';
}
