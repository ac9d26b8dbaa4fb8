import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { BASE, STRANGER } from './case-parts.js';
import { CASES } from './cases.js';
import { findingsOf } from './findings.js';
import { TENANT_CASES } from './tenant-cases.js';

const { adapter } = await createDatabase({ supabase: true });

const CLAIMS = [{ role: 'anon' }, { role: 'authenticated', sub: STRANGER, user_metadata: { role: 'admin' } }];

async function leaks(sql, probe) {
  for (const claims of CLAIMS) {
    await adapter.exec(
      `begin; ${BASE} ${sql} set local role ${claims.role}; set local request.jwt.claims = '${JSON.stringify(claims)}'`,
    );
    const { rowCount } = await adapter.exec(probe).catch((error) => {
      // A refusal, a guard's own error, a row without a user, or a column that the function cannot bind. Anything else is a fault in the case.
      if (!['42501', 'P0001', '42702', '42703', '23502'].includes(error.code)) throw error;
      return { rowCount: 0 };
    });
    await adapter.exec('rollback');
    if (rowCount > 0) return true;
  }
  return false;
}

it.each(Object.entries({ ...CASES, ...TENANT_CASES }))('%s', async (_name, [sql, probe]) => {
  const alarms = (await findingsOf(BASE + sql)).filter(
    ({ category, severity }) => category === 'exposure' && severity !== 'info',
  );
  expect(alarms.length > 0, JSON.stringify(alarms)).toBe(await leaks(sql, probe));
});
