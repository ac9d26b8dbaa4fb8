import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { rulePage } from '../../../sdk/src/index.js';
import { splitStatements } from '../../../sql/src/text/index.js';
import { DESIGN } from '../../src/schema/design/index.js';
import { FUNCTIONS } from '../../src/schema/functions/index.js';
import { POLICIES } from '../../src/schema/policies/index.js';
import { RELATIONS } from '../../src/schema/relations/index.js';
import { findingsOf } from './findings.js';

/** The table that docs/access.md says the pages assume. */
const NOTES = `create table notes (id bigint primary key, user_id uuid, body text);
  alter table notes enable row level security;
  create policy own on notes to authenticated using (user_id = (select auth.uid()));`;

const examples = [...RELATIONS, ...POLICIES, ...FUNCTIONS, ...DESIGN].flatMap(({ code }) => {
  const [problem, fix] = [...rulePage(code)!.markdown.matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) =>
    sql.split('-- Next migration\n'),
  );
  return problem ? [[code, problem, fix]] : [];
});

const { adapter } = await createDatabase({ supabase: true });

async function expectToRun(files) {
  await adapter.exec('begin');
  try {
    for (const { text } of splitStatements(files.join('\n'))) await adapter.exec(text.replace(/ concurrently/, ''));
  } finally {
    await adapter.exec('rollback');
  }
}

it.each(examples)('%s fires on its problem, and both fixes run and fix it', async (code, problem, fix) => {
  const of = async (...files) => (await findingsOf(NOTES, ...files)).filter((finding) => finding.code === code);
  const [finding] = await of(...problem);
  expect(finding).toMatchObject({ objectId: expect.any(String), line: expect.any(Number) });

  const fixed = [...problem.slice(0, -1), ...fix];
  await expectToRun([NOTES, ...fixed]);
  expect(await of(...fixed)).toEqual([]);

  if (splitStatements(finding.fix ?? '').length === 0) return;
  await expectToRun([NOTES, ...problem, finding.fix]);
  expect((await of(...problem, finding.fix)).filter(({ variant }) => variant === finding.variant)).toEqual([]);
});
