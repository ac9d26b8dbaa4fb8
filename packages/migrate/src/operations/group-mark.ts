import { hashContent } from '@sbtools/sdk';

// One change can need several files, since some statements must run in a transaction of their own. A comment in each
// ties them together, so that a rollback never stops halfway through the change.

const MARK = /^-- sbt:group (\w+) \(file (\d+) of \d+\)\r?$/m;

/** The first line for each of these files. A single file needs none. */
export function groupMarks(files: readonly string[]): string[] {
  const group = hashContent(files.join('\n')).slice(-8);
  return files.map((_, index) =>
    files.length > 1 ? `-- sbt:group ${group} (file ${index + 1} of ${files.length})\n` : '',
  );
}

export function groupMarkOf(sql: string): { group: string; part: number } | undefined {
  const [, group, part] = MARK.exec(sql) ?? [];
  return group === undefined ? undefined : { group, part: Number(part) };
}
