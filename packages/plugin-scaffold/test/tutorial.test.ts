import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sbt } from '../../cli/test/run-sbt.js';
import { scratch } from '../../sdk/test/scratch.js';
import { ANN, BEN, scaffolder } from './project.js';

const page = readFileSync(new URL('../../../docs/tutorial.md', import.meta.url), 'utf8');
const commands = [...page.matchAll(/```sh\n(.*?)```/gs)]
  .flatMap(([, block]) => block.split(/^sbt /m).slice(1))
  .map((command) => [...command.matchAll(/"([^"]*)"|(\S+)/g)].map(([, quoted, bare]) => quoted ?? bare));

test('the tutorial builds an app in which two tenants are kept apart', async () => {
  const root = scratch();
  for (const command of commands) {
    const { code, text } = sbt(root, ...command);
    expect(code, `sbt ${command.join(' ')}\n${text}`).toBe(0);
  }
  const { context, deploy } = scaffolder(root);
  expect(context().stored('studio.access.proof')?.summary).toMatchObject({ objects: 4, open: 0, untested: 0 });

  const { as } = await deploy();
  const [{ id }] = await as(ANN, `select create_org('Acme') as id`);
  await as(BEN, `select create_org('Bolt')`);
  await as(ANN, `insert into projects (org_id, title) values ('${id}', 'Rocket')`);
  expect(await as(ANN, 'select title from active_projects')).toEqual([{ title: 'Rocket' }]);
  expect(await as(BEN, 'select title from active_projects')).toEqual([]);
  expect(await as(BEN, 'select name from orgs')).toEqual([{ name: 'Bolt' }]);
  await expect(as(BEN, `insert into projects (org_id, title) values ('${id}', 'Spy')`)).rejects.toThrow(/row-level/);
});
