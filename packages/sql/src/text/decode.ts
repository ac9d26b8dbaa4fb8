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

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;

/** Bytes that real Windows-1252 text does not hold. It can hold one accented capital before a quote, as in “CAFÉ”. */
const SURELY_UTF8 = /[\xc2-\xc5][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}|(?:[\xc6-\xdf][\x80-\xbf]){2}/;

const fromWindows1252 = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));

/** In a UTF-8 file with some bytes pasted in, only those are read as Windows-1252. */
function decodeInvalidUtf8(latin1: string, mendsUtf8: boolean): string {
  const isValid = (text: string): boolean => isUtf8(Buffer.from(text, 'latin1'));
  const isMixed =
    mendsUtf8 &&
    (SURELY_UTF8.test(latin1) || latin1.split('\n').some((line) => UTF8_SEQUENCE.test(line) && isValid(line)));
  if (!isMixed) return fromWindows1252(latin1);
  return latin1.replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\x9f]`, 'g'), (bytes) =>
    isValid(bytes) ? Buffer.from(bytes, 'latin1').toString() : fromWindows1252(bytes),
  );
}

/** Reads SQL as editors and shells save it. Bytes that are not text are refused. */
export function decodeSql(bytes: Uint8Array, { mendsUtf8 = true } = {}): DecodedSql {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const encoding = detectEncoding(buffer);
  const decoded =
    encoding === 'windows-1252'
      ? decodeInvalidUtf8(buffer.toString('latin1'), mendsUtf8)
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
