import { fstatSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { hashContent, isFolder, type Project, readSourceFile, SbtError, type SourceFile } from '@sbtools/sdk';

/** Reads the files named on the command line, where `-` is standard input. */
export async function readLoneFiles(
  names: readonly string[],
  { cwd, projectRoot, tree }: Project,
): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const name of new Set(names)) {
    const path = resolve(cwd, name);
    if (name === '-') files.push((await readStandardInput()) ?? refuseEmptyInput());
    else if (tree.sizeOf(path) !== undefined) files.push(readSourceFile(projectRoot, path, basename(path)));
    else {
      throw new SbtError('NO_SUCH_FILE', `${name} is ${isFolder(path) ? 'a folder' : 'not a file'}`, {
        hint: 'Name SQL files, or - for standard input. For a folder of migrations, give --migrations <dir>.',
      });
    }
  }
  return files;
}

export async function readStandardInput(): Promise<SourceFile | undefined> {
  const bytes = await buffer(process.stdin);
  return bytes.length > 0 ? { path: 'stdin', name: 'stdin', bytes, hash: hashContent(bytes) } : undefined;
}

function refuseEmptyInput(): never {
  // The command that should have filled the pipe may have failed, and that must not pass.
  throw new SbtError('NO_INPUT', 'Standard input is empty', { hint: 'Pipe SQL into sbt check -, or name a file.' });
}

/** Whether a shell has put a pipe or a file on standard input. */
export function isInputRedirected(): boolean {
  const stats = fstatSync(0);
  return stats.isFIFO() || (stats.isFile() && stats.size > 0);
}
