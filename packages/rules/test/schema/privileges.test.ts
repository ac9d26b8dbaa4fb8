import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createDatabase, uniqueName } from '../../../postgres/test/server.js';
import { COMMANDS, privilegesOf } from '../../../schema/src/access/index.js';
import { foldSql } from '../../../sql/src/fold/index.js';

const ROLES = ['a', 'b', 'c'].map((name) => uniqueName(`access_${name}`));
const SETTINGS = {
  profile: 'postgres',
  postgresVersion: 17,
  apiRoles: ROLES,
  apiSchemas: ['public'],
  autoExposeNewTables: true,
};
const START = `create role ${ROLES[0]}; create role ${ROLES[1]} noinherit; create role ${ROLES[2]};
  create schema app; create table app.t0 (x int, y int); create function app.f0() returns int return 1;`;

const grantee = fc.constantFrom('public', ...ROLES);
const either = (what, who, grants) => (grants ? `grant ${what} to ${who}` : `revoke ${what} from ${who}`);
const privilege = fc.constantFrom('all', 'select', 'insert, update', 'delete');
const change = (what) => fc.tuple(what, grantee, fc.boolean()).map((parts) => either(...parts));
const step = fc.oneof(
  { weight: 2, arbitrary: change(fc.constant('usage on schema app')) },
  change(privilege.map((each) => `${each} on app.t0`)),
  change(privilege.map((each) => `${each} on all tables in schema app`)),
  change(
    fc.constantFrom(
      'select (x) on app.t0',
      'update (y) on app.t0',
      'execute on function app.f0()',
      'execute on all functions in schema app',
    ),
  ),
  fc
    .tuple(fc.constantFrom('', 'in schema app'), change(fc.constantFrom('select on tables', 'execute on functions')))
    .map(([scope, sql]) => `alter default privileges ${scope} ${sql}`),
  fc.constantFrom([2, 0], [2, 1], [1, 0]).map(([role, member]) => `grant ${ROLES[role]} to ${ROLES[member]}`),
  fc.constant('create table app.t# (x int, y int); create function app.f#() returns int return 1'),
);

it("agrees with PostgreSQL's has_*_privilege on generated histories", async () => {
  const { adapter } = await createDatabase({ supabase: false });
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 16 }), async (steps) => {
    const sql = START + steps.map((each, index) => `${each.replaceAll('#', String(index + 1))};`).join('\n');
    const { graph } = await foldSql(sql, SETTINGS);
    const claims = ROLES.flatMap((role) => {
      const { onRelation, onFunction } = privilegesOf(graph, role);
      const onTables = graph.tables.flatMap((table) =>
        COMMANDS.map((command) => [
          `has_${command === 'delete' ? 'table' : 'any_column'}_privilege('${role}', '${table.id}', '${command}')`,
          onRelation(table, command),
        ]),
      );
      const onFunctions = graph.functions.map((routine) => [
        `has_function_privilege('${role}', '${routine.id}', 'execute')`,
        onFunction(routine),
      ]);
      return [...onTables, ...onFunctions].map(([test, held]) => [
        `has_schema_privilege('${role}', 'app', 'usage') and ${test}`,
        held !== undefined,
      ]);
    });
    await adapter.exec(`begin; ${sql}`);
    const [{ answers }] = await adapter.query(`select array[${claims.map(([test]) => test)}] as answers`);
    await adapter.exec('rollback');
    expect(claims.filter(([, held], index) => held !== answers[index])).toEqual([]);
  });
  await fc.assert(property, { seed: 10, numRuns: 80 });
});
