import { closeSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync, writevSync } from 'node:fs';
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
    replaceFile(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** On Windows a rename fails for a moment while a virus scanner or a reader has the file open. */
function replaceFile(draft: string, path: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      renameSync(draft, path);
      return;
    } catch (error) {
      if (process.platform !== 'win32' || attempt === 10 || !['EPERM', 'EBUSY'].includes(codeOf(error) ?? ''))
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, attempt * 10);
    }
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

/** Windows editors and PowerShell add a byte-order mark, or save UTF-16. */
export function decodeText(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

export function readTextIfPresent(path: string): string | undefined {
  const bytes = readFileIfPresent(path);
  return bytes && decodeText(bytes);
}

/** A path as findings and artifacts give it: from the project root, with forward slashes. */
export const projectPath = (projectRoot: string, path: string): string =>
  relative(projectRoot, path).split(sep).join('/') || '.';
