import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { codeOf } from './errors.js';

/** Readers, other processes included, see the old content or the new, never a part. */
export function writeFileAtomic(path: string, content: string | Uint8Array | readonly Uint8Array[]): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    const file = openSync(draft, 'w');
    try {
      writeAll(
        file,
        typeof content === 'string' ? [Buffer.from(content)] : content instanceof Uint8Array ? [content] : content,
      );
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** One call takes many parts, but may stop short. */
function writeAll(file: number, parts: readonly Uint8Array[]): void {
  const written = parts.length > 0 ? writevSync(file, parts) : 0;
  if (written < parts.reduce((sum, { length }) => sum + length, 0))
    writeFileSync(file, Buffer.concat(parts).subarray(written));
}

export function readFileIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

let scratch = Buffer.alloc(0);

/** Reads into memory that the next call uses again, since touching new memory costs more than reading does. */
export function borrowFileIfPresent(path: string): Buffer | undefined {
  if (!existsSync(path)) return undefined;
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    if (scratch.length < size) scratch = Buffer.allocUnsafeSlow(2 * size);
    return scratch.subarray(0, readSync(file, scratch, 0, size, 0));
  } finally {
    closeSync(file);
  }
}

export function readStartIfPresent(path: string, length: number): Buffer | undefined {
  if (!existsSync(path)) return undefined;
  const file = openSync(path, 'r');
  try {
    const start = Buffer.allocUnsafe(length);
    return start.subarray(0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

/** A settings file as text. Windows editors and PowerShell add a byte-order mark, or save UTF-16. */
export function readTextIfPresent(path: string): string | undefined {
  const bytes = readFileIfPresent(path);
  if (!bytes) return undefined;
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** A path as findings and artifacts give it: from the project root, with forward slashes. */
export const projectPath = (projectRoot: string, path: string): string =>
  relative(projectRoot, path).split(sep).join('/') || '.';
