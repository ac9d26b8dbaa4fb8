import type { Runner, SkippedFile } from '@sbtools/runners';
import { plural, SbtError } from '@sbtools/sdk';
import { splitStatements } from '@sbtools/sql/text';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const fileSkipped: Rule = defineRule({
  code: 'FILE_SKIPPED',
  severity: 'error',
  category: 'hygiene',
  target: 'history',
  check({ runner, skipped }) {
    // An archive of a hundred files is one finding.
    const groups = new Map<string, SkippedFile[]>();
    for (const file of skipped.filter((each) => statementsIn(each).length > 0)) {
      const key = file.filename.includes('/') ? `${file.filename.split('/', 1)[0]} ${file.reason}` : file.filename;
      groups.set(key, [...(groups.get(key) ?? []), file]);
    }
    return [...groups.values()].flatMap(([file, ...others]) => (file ? reportOf(file, others.length, runner) : []));
  },
});

function statementsIn(file: SkippedFile): string[] {
  try {
    return splitStatements(file.sql).map(({ text }) => text);
  } catch (error) {
    if (error instanceof SbtError) return [''];
    throw error;
  }
}

/** A seed, a dump or an archive is in the folder on purpose. A file with a version or a schema change was meant to run. */
function wasMeantToRun(file: SkippedFile, { readsSubfolders = false }: Runner): boolean {
  const { filename } = file;
  if (filename.includes('/')) return readsSubfolders && /\/[vV]?\d[^/]*$/.test(filename);
  if (/^[vV]?\d/.test(filename)) return true;
  const changesSchema = statementsIn(file).some((text) => /^(create|alter|drop|grant|revoke)\b/i.test(text));
  return changesSchema && !/seed|^(schema|structure|dump)\b/i.test(filename);
}

function reportOf(file: SkippedFile, others: number, runner: Runner): Report {
  const { path, filename, reason, isExpected } = file;
  const named = others > 0 ? `${filename} and ${plural(others, 'more file')} like it` : filename;
  const at = { file: path };
  if (isExpected) return { at, severity: 'info', message: `sbt did not check ${named}: ${reason}.` };
  const skips = runner.layout === 'bare' ? 'sbt skips' : `${runner.title} skips`;
  return {
    at,
    severity: wasMeantToRun(file, runner) ? 'error' : 'warning',
    message: `${skips} ${named}, because ${reason}. That SQL does not run as a migration, and was not checked.`,
    fix: '-- Rename it, or move it out of the migrations folder. If another tool runs this folder, set "layout" in .sbt/config.json.',
  };
}
