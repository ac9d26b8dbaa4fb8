import { posix } from 'node:path';
import { sortedBy } from '@sbtools/schema';
import { type Finding, hashContent, hashFiles, type Project } from '@sbtools/sdk';
import { readHistory } from '@sbtools/sql/fold/index';
import { lintHistory } from './lint.js';

/** The findings in one file, given this content. Nothing is saved but caches. */
export async function lintDraft(name: string, sql: string, project: Project): Promise<Finding[]> {
  const saved = project.sources({ allowMissing: true });
  const draft = { name, path: posix.join(saved.dir, name), bytes: Buffer.from(sql), hash: hashContent(sql) };
  const files = sortedBy([...saved.files.filter((file) => file.name !== name), draft], (file) => file.name);
  const sources = { ...saved, files, hash: hashFiles(files) };
  const withDraft: Project = {
    ...project,
    sources: () => sources,
    memo: (key, compute) => project.memo(`${draft.hash} ${name} ${key}`, compute),
  };
  return (await lintHistory(await readHistory(withDraft), withDraft)).filter((finding) => finding.file === draft.path);
}
