import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { Engine } from '../engine/engine.js';
import { TRIGGERS_OFF, TRIGGERS_ON } from '../engine/helpers-sql.js';
import { parseRecord } from '../engine/record.js';
import type { SeedRows } from '../model/build-model.js';
import { type Catalog, USERS } from '../model/catalog.js';
import { USER_METADATA } from '../model/flows.js';
import { EMAIL, uniqueKeysOf } from '../model/kinds.js';
import { isPersonLink, type Model, type TableModel } from '../model/model.js';
import { signUpSql } from './actor.js';
import { Choices } from './choices.js';
import { ACCOUNTS, ALICE, BOB, DAVE, GUEST, MALLORY, NINA, NOBODY } from './people.js';
import { peopleColumnsOf, RowMaker, type RowRequest } from './row-maker.js';
import { bucketSql, World } from './world.js';

const MAX_SEED_ROWS = 12;

export async function readSeedRows(engine: Engine, catalog: Catalog): Promise<SeedRows> {
  const seeds = new Map<string, Map<string, string | null>[]>();
  const read = (table: Table): string =>
    `select ${table.columns.map(({ name }) => quoteIdent(name))} from ${qualifiedName(table)} limit ${MAX_SEED_ROWS}`;
  for (const table of catalog.tables.values()) {
    if (table.kind === 'foreign') continue;
    const { output } = await engine.attempt({ sql: read(table), returnsRows: true });
    const records = output
      .split(/(?<=\))\n(?=\()/)
      .filter(Boolean)
      .map(parseRecord);
    const rows = records.map((texts) => new Map(table.columns.map(({ name }, index) => [name, texts[index] ?? null])));
    if (rows.length > 0) seeds.set(table.id, rows);
  }
  return seeds;
}

/** A table that makes one person a member of a tenant, or of something else that is another's. */
export function isMembership(model: Model, table: TableModel): boolean {
  const [member, second] = peopleColumnsOf(model, table);
  if (!member || member.kind === EMAIL || !table.grantsAccess) return false;
  const isKeyed = uniqueKeysOf(table.table).flat().includes(member.name);
  return (isKeyed || !second) && table.links.some((link) => !isPersonLink(model, link));
}

function requestsFor(model: Model, table: TableModel): RowRequest[] {
  if (!table.isOwned) return [{ table, holder: NOBODY }];
  const spare = { table, holder: ALICE, isSpare: true };
  if (table.isPerPerson) return [spare, ...ACCOUNTS.map((holder) => ({ table, holder }))];
  const people = peopleColumnsOf(model, table);
  const invites = people[0]?.kind === EMAIL && table.links.length > 1;
  const hasTwoParties = (people.length > 1 || invites) && !table.isTenant && !table.bucket;
  return [
    spare,
    { table, holder: BOB },
    { table, holder: ALICE },
    ...(hasTwoParties ? [{ table, holder: DAVE, isExtra: true }] : []),
    ...(isMembership(model, table) ? [{ table, holder: MALLORY, isExtra: true }] : []),
  ];
}

/** Signs up twice, since a project may make its first user an administrator. */
async function observeSignUp(world: World): Promise<void> {
  await world.engine.sandbox(async () => {
    for (const person of [GUEST, NINA]) {
      const metadata = new Choices(world, undefined, world.newSeed(person)).json(USER_METADATA)[0]?.text ?? '{}';
      const { changes } = await world.engine.apply({ sql: signUpSql(person, metadata) });
      for (const change of person === NINA ? changes : [])
        if (change.new) world.atSignUp.set(change.tableId, change.new);
    }
  });
}

/** Stores rows for two tenants and their people in every table. */
export async function buildWorld(model: Model, engine: Engine, seeds: SeedRows): Promise<World> {
  const world = new World(model, engine);
  const maker = new RowMaker(world);
  const tables = [...model.tables.values()];
  if (model.tables.has(USERS)) await observeSignUp(world);
  await engine.database.exec(TRIGGERS_OFF);
  for (const table of tables) {
    const [seeded] = table.isOwned ? [] : (seeds.get(table.id) ?? []);
    const useSeeded = (): unknown => seeded && world.add({ table, holder: NOBODY, values: new Map(seeded) });
    if (table.bucket) await engine.apply({ sql: bucketSql(table.bucket.id) });
    if (table.table.kind === 'foreign') world.problems.set(table.id, 'its rows are on another server');
    else if (table.table.kind === 'partitioned') adoptPartitionRows(world, table);
    // A further row in a list that policies read could grant something.
    else if (seeded && tables.some(({ policies }) => policies.some(({ usage }) => usage.reads.has(table.id))))
      useSeeded();
    else {
      for (const request of requestsFor(model, table)) {
        const row = await maker.make(request);
        if (typeof row !== 'string') request.isSpare ? world.spares.set(table.id, row) : world.add(row);
        else if (seeded) useSeeded();
        else if ([BOB, NOBODY].includes(request.holder)) world.problems.set(table.id, row);
      }
      const spare = table.isOwned ? undefined : await maker.make({ table, holder: NOBODY, isSpare: true });
      if (typeof spare === 'object') world.spares.set(table.id, spare);
    }
  }
  await engine.database.exec(TRIGGERS_ON);
  for (const { view } of model.views.filter((each) => each.view.materialized))
    await engine.apply({ sql: `refresh materialized view ${qualifiedName(view)}` });
  return world;
}

function adoptPartitionRows(world: World, table: TableModel): void {
  const partition = [...world.model.tables.values()].find(
    (each) => each.table.partitionOf?.table === table.id && world.targetIn(each),
  );
  const spare = partition && world.spares.get(partition.id);
  if (!partition) world.problems.set(table.id, 'it has no partition that takes a row');
  if (spare) world.spares.set(table.id, { ...spare, table });
  for (const { holder, values } of world.rows.filter((row) => row.table === partition))
    world.add({ table, holder, values });
}
