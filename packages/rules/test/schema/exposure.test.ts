import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { BASE, STRANGER, VICTIM } from './case-parts.js';
import { CASES } from './cases.js';
import { alarmsOf, findingsOf } from './findings.js';
import { SAAS_BASE, SAAS_CASES, SOUND_DESIGNS } from './saas-cases.js';
import { TENANT_CASES } from './tenant-cases.js';

const { adapter } = await createDatabase({ supabase: true });

const CLAIMS = [{ role: 'anon' }, { role: 'authenticated', sub: STRANGER, user_metadata: { role: 'admin' } }];

/** Whether the probe's last statement gives or changes a row, for any of these callers. */
async function gets(sql, probe, callers = CLAIMS) {
  await adapter.exec(`begin; ${sql}; savepoint ready`);
  try {
    for (const claims of callers) {
      await adapter.exec(
        `rollback to ready; set local role ${claims.role}; set local request.jwt.claims = '${JSON.stringify(claims)}'`,
      );
      const { rowCount } = await adapter.exec(probe).catch((error) => {
        // A refusal, a guard's own error, a violated constraint, or a column that the function cannot bind. Anything else is a fault in the case.
        if (!['42501', 'P0001', '42702', '42703', '44000'].includes(error.code) && !error.code.startsWith('23'))
          throw error;
        return { rowCount: 0 };
      });
      if (rowCount > 0) return true;
    }
    return false;
  } finally {
    await adapter.exec('rollback');
  }
}

it.each(Object.entries({ ...CASES, ...TENANT_CASES }))('%s', async (_name, [sql, probe]) => {
  const alarms = await alarmsOf(BASE + sql);
  expect(alarms.length > 0, JSON.stringify(alarms)).toBe(await gets(BASE + sql, probe));
});

const SIGNED_IN = [{ role: 'authenticated', sub: STRANGER }];
const AS_VICTIM = [{ role: 'authenticated', sub: VICTIM }];
const sqlOf = (findings) =>
  [...new Set(findings.flatMap(({ remedy }) => remedy.steps.map(({ sql }) => sql)))].join('\n');

it.each(Object.entries(SAAS_CASES))('%s', async (name, [sql, probe]) => {
  const alarms = await alarmsOf(SAAS_BASE + sql);
  const isOpen = await gets(SAAS_BASE + sql, probe, SIGNED_IN);
  expect([isOpen, alarms.length > 0], JSON.stringify(alarms)).toEqual([name.endsWith('mistake'), isOpen]);
  for (const { steps, harm } of alarms) expect([steps.length > 0, harm > 0]).toEqual([true, true]);

  if (!isOpen || alarms.some(({ remedy }) => remedy?.kind !== 'migration')) return;
  const fixed = `${SAAS_BASE + sql}\n${sqlOf(alarms)}`;
  expect(await gets(fixed, probe, SIGNED_IN), 'the stranger is out').toBe(false);
  expect(await gets(fixed, 'select from boards where team = 1', AS_VICTIM), 'the owner is in').toBe(true);
  expect(await alarmsOf(fixed)).toEqual([]);
});

it.each(Object.entries(SOUND_DESIGNS))('raises no alarm about %s', async (_name, sql) => {
  const findings = await findingsOf(SAAS_BASE + sql);
  expect(
    findings.filter(
      ({ code, category, severity }) => code === 'ACCESS_UNDECIDED' || (category === 'exposure' && severity !== 'info'),
    ),
  ).toEqual([]);
});

it('gives the same verdict whatever the tables, columns, functions and arguments are called', async () => {
  const declared = /(?:create (?:table|function) |\badd )(\w+)|[(,]\s*(\w+) (?:int|uuid|text|boolean|jsonb|serial)\b/g;
  const PLATFORM = ['id', 'name', 'foreign'];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(SAAS_CASES)),
      fc.integer({ min: 1, max: 9999 }),
      async ([own], salt) => {
        const sql = SAAS_BASE + own;
        const names = [...new Set([...sql.matchAll(declared)].map(([, object, column]) => object ?? column))].filter(
          (name) => !PLATFORM.includes(name),
        );
        const renamed = sql.replace(/'[^']*'|\w+/g, (word) =>
          names.includes(word) ? `x${((names.indexOf(word) + 1) * 7919 + salt) % 10007}` : word,
        );
        const verdictOf = async (text) =>
          (await alarmsOf(text)).map(({ code, severity }) => `${severity} ${code}`).sort();
        expect(await verdictOf(renamed)).toEqual(await verdictOf(sql));
      },
    ),
    { seed: 15, numRuns: 40 },
  );
});

describe('what cannot be decided', () => {
  const undecided = async (sql) =>
    (await findingsOf(BASE + sql)).filter(({ code }) => code === 'ACCESS_UNDECIDED').map(({ message }) => message);

  it.each([
    ['a function from elsewhere', 'create policy p on notes using (elsewhere.may(user_id));', 'elsewhere.may()'],
    [
      'a body in another language',
      "create function may() returns boolean language plv8 as 'return 1'; create policy p on notes using (may());",
      'the plv8 body',
    ],
    [
      'a check that is only called',
      "create function f() returns text language plpgsql security definer as 'begin perform elsewhere.check_it(); return (select body from notes); end';",
      'elsewhere.check_it()',
    ],
    [
      'SQL from a table',
      "create table jobs (sql text); create function f() returns void language plpgsql security definer as 'begin execute (select sql from jobs); end';",
      'builds as it runs',
    ],
  ])('reports %s', async (_name, sql, reason) => {
    expect(await undecided(sql)).toEqual([expect.stringContaining(reason)]);
  });

  it('says nothing where the rest of the condition keeps strangers out', async () => {
    expect(
      await undecided('create policy p on notes for select using (user_id = auth.uid() and elsewhere.may(id));'),
    ).toEqual([]);
  });
});

it('ranks by who gets in, to what, and whether they write', async () => {
  const leak = (name, body, from = '') =>
    `create function ${name}() returns setof text language sql security definer as '${body}'; ${from && `revoke execute on function ${name} from public, ${from};`}`;
  const alarms = await alarmsOf(
    BASE +
      leak('a', 'select body from notes', 'anon') +
      leak('b', 'select body from notes') +
      leak('c', 'select decrypted_secret from vault.decrypted_secrets'),
  );
  expect(alarms.map(({ objectId, severity }) => `${severity} ${objectId}`)).toEqual([
    'error public.c()',
    'error public.b()',
    'error public.a()',
  ]);
});

it('moves a helper that a policy calls, rather than revoking it', async () => {
  const sql = `${BASE} create function body_of(note int) returns notes language sql stable security definer as 'select * from public.notes where id = note';
    drop policy own on notes; create policy own on notes for select to authenticated using ((body_of(id)).user_id = auth.uid());`;
  const fixed = `${sql}\n${sqlOf(await alarmsOf(sql))}`;
  expect(await gets(fixed, 'select from notes', AS_VICTIM)).toBe(true);
  expect(await gets(fixed, 'select private.body_of(1)')).toBe(false);
  expect(await alarmsOf(fixed)).toEqual([]);
});
