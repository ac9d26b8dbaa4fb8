import { readFileSync } from 'node:fs';
import { splitStatements } from '@sbtools/sql/text';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Adapter } from '../../../postgres/src/adapter.js';
import { createDatabase } from '../../../postgres/test/server.js';
import { STATEMENTS } from '../../src/statements/index.js';
import { alarmsOf, BASE, codesOf, filesOf, findingsIn } from './findings.js';

/** Their pages have no SQL; cases.test.ts covers them. */
const WITHOUT_SQL = [
  'CONCURRENT_INDEX_ON_14',
  'DUPLICATE_VERSION',
  'FILE_SKIPPED',
  'NAMING_VIOLATION',
  'MIGRATION_NOT_SQL',
  'RUNNER_MISREADS_FILE',
  'RUNNER_REFUSES_FOLDER',
];

function sqlUnder(heading: string, code: string) {
  const page = readFileSync(new URL(`../../../../docs/rules/${code}.md`, import.meta.url), 'utf8');
  const section = page.split(/^## /m).find((part) => part.startsWith(heading));
  const sql = /```sql\n(.*?)```/s.exec(section)?.[1];
  return sql === undefined ? [] : filesOf(sql);
}

let adapter: Adapter;
beforeAll(async () => {
  ({ adapter } = await createDatabase({ supabase: true }));
});

async function run(files: string[]) {
  await adapter.exec('rollback; reset all; drop schema public cascade; create schema public');
  for (const sql of [BASE, ...files]) {
    // Roles belong to the whole server, which other tests share.
    if (sql.startsWith('create role')) await adapter.exec(`begin; ${sql} rollback`);
    else for (const { start, end } of splitStatements(sql)) await adapter.exec(sql.slice(start, end));
  }
}

describe.each(STATEMENTS.filter(({ code }) => !WITHOUT_SQL.includes(code)))('$code', ({ code, preset, category }) => {
  const config = preset ? { presets: [preset] } : {};
  const problem = sqlUnder('Problem', code);
  const [setUp, subject] = [problem.slice(0, -1), problem.slice(-1)];
  const fix = sqlUnder('Fix', code);

  it('fires on the problem of its page', async () => {
    expect(codesOf(await findingsIn(subject, setUp, config))).toContain(code);
  });

  if (fix.length > 0) {
    it('is quiet on the fix of its page, which runs', async () => {
      expect(codesOf(await findingsIn(fix, setUp, config))).not.toContain(code);
      await run([...setUp, ...fix]);
    });
  }

  if (category === 'locking') {
    it('offers advice, or SQL that runs in place of the statement and stalls nothing', async () => {
      const finding = (await findingsIn(subject, setUp, config)).find((each) => each.code === code);
      expect(finding.fix).toMatch(/\S/);
      if (finding.severity === 'info' || splitStatements(finding.fix).length === 0) return;
      const inPlace = finding.fix.replace('-- Move this to a later migration:', '-- Next migration');
      const lines = subject[0].split('\n');
      lines.splice(finding.line - 1, (finding.endLine ?? finding.line) - finding.line + 1, inPlace);
      const fixed = filesOf(lines.join('\n'));
      await run([...setUp, ...fixed]);
      expect(alarmsOf(await findingsIn(fixed, setUp), 'locking'), finding.fix).toEqual([]);
    });
  }
});
