import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { analyze } from '@sbtools/library';
import { introspect, replayMigrations, withShadow } from '@sbtools/postgres';
import { searchDatabase } from '@sbtools/prove';
import { tableIdOf } from '@sbtools/schema';
import { hashContent } from '@sbtools/sdk';
import { mutantsOf } from './edits.mjs';

const SETTINGS = { profile: 'supabase', apiRoles: ['anon', 'authenticated'], apiSchemas: ['public'], seconds: 60 };
const MAX_DEPENDANTS = 5;

const text = (fallback) => ({ type: 'string', default: fallback });
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: text('40'), seed: text('1'), misses: text(), verdicts: text() },
});
const [shadowUrl, ...folders] = positionals;
if (folders.length === 0) {
  console.error(
    'Usage: node scripts/mutants/run.mjs SERVER_URL MIGRATIONS_FOLDER... [--count N] [--seed N] [--misses FOLDER] [--verdicts FILE]',
  );
  process.exit(2);
}

/** What the search said of each edit. Kept in a file, it lets a changed gate be measured again quickly. */
const verdicts = flags.verdicts && existsSync(flags.verdicts) ? JSON.parse(readFileSync(flags.verdicts, 'utf8')) : {};

/** An edit can matter only near the object that it changes, so the search leaves out the rest. */
function unrelatedTo(objectId, graph) {
  const objects = [...graph.tables, ...graph.views, ...graph.functions];
  const codeOf = ({ id, body, definition }) => {
    const policies = graph.policies.filter((policy) => tableIdOf(policy) === id);
    const triggers = graph.triggers.filter((trigger) => tableIdOf(trigger) === id);
    return [
      body ?? definition,
      ...policies.flatMap(({ using, withCheck }) => [using, withCheck]),
      ...triggers.map((trigger) => trigger.function),
    ].join(' ');
  };
  const users = new Set(objects.filter(({ id }) => id === objectId));
  for (const used of users) {
    const isFollowed = used.id === objectId || used.body !== undefined;
    for (const other of isFollowed ? objects : [])
      if (codeOf(other).match(/\w+/g)?.includes(used.name)) users.add(other);
  }
  const near = [...users]
    .filter(({ schema, id }) => schema === 'public' || id === objectId)
    .slice(0, MAX_DEPENDANTS + 1);
  const parents = near.flatMap(({ constraints = [] }) =>
    constraints.flatMap(({ references }) => references?.table ?? []),
  );
  const kept = new Set([...near.map(({ id }) => id), ...parents]);
  const buckets = objectId === 'storage.objects' ? [] : graph.buckets.map(({ id }) => `storage.objects[${id}]`);
  return new Map(
    [...objects.map(({ id }) => id), ...buckets]
      .filter((id) => !kept.has(id))
      .map((id) => [id, 'it is far from the edit']),
  );
}

/** The search rolls back the transaction that the edit is made in. */
async function waysWith(database, sql, skipped) {
  try {
    await database.exec(`begin; ${sql}`);
  } catch {
    await database.exec('rollback');
    return undefined;
  }
  return (await searchDatabase(database, await introspect(database, SETTINGS), { ...SETTINGS, skipped })).proof.ways;
}

async function alarmsWith(migrations, sql) {
  const all = [...migrations, { path: '99990101000000_edit.sql', sql }];
  const files = Object.fromEntries(all.map((each) => [`supabase/migrations/${each.path}`, each.sql]));
  const { findings } = await analyze({ files, config: { profile: 'supabase' } });
  return findings.filter(({ category, severity }) => category === 'exposure' && severity !== 'info');
}

function saveMiss(folder, { edit, objectId, before, sql }, way) {
  const commented = (lines) => lines.replace(/^/gm, '-- ');
  const story = `${folder}\n${edit} in ${objectId}, which was:\n${before}\n\nIt lets a ${way.caller} ${way.harm}:\n${way.sql}`;
  mkdirSync(flags.misses, { recursive: true });
  writeFileSync(join(flags.misses, `${hashContent(sql).slice(-8)}.sql`), `${sql}\n\n${commented(story)}\n`);
}

async function measure(database, folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.sql'));
  const migrations = names.sort().map((path) => ({ path, sql: readFileSync(join(folder, path), 'utf8') }));
  await replayMigrations(database, migrations, { keepGoing: true });
  const graph = await introspect(database, SETTINGS);
  const drawn = mutantsOf(graph).map((mutant) => ({ mutant, lot: hashContent(flags.seed + mutant.sql) }));
  const chosen = drawn.sort((left, right) => left.lot.localeCompare(right.lot)).slice(0, Number(flags.count));
  const alarmKey = ({ code, objectId, variant, severity }) => [code, objectId, variant, severity].join();
  const wayKeys = ({ role, caller, objectId, command }) => [role, caller, objectId, command].join();
  const knownAlarms = new Set((await alarmsWith(migrations, 'select')).map(alarmKey));
  const knownWays = new Map();
  /** Null for an edit that PostgreSQL does not take. */
  async function waysOpenedBy({ objectId, sql }) {
    const skipped = unrelatedTo(objectId, graph);
    const ways = await waysWith(database, sql, skipped);
    if (!ways?.length) return ways ?? null;
    if (!knownWays.has(objectId)) knownWays.set(objectId, (await waysWith(database, '', skipped)).map(wayKeys));
    return ways.filter((way) => !knownWays.get(objectId).includes(wayKeys(way)));
  }
  const counts = { tried: 0, opened: 0, found: 0 };
  for (const { mutant } of chosen) {
    const { changedId, sql, edit } = mutant;
    const key = hashContent(folder + sql);
    if (!(key in verdicts)) {
      verdicts[key] = await waysOpenedBy(mutant);
      if (flags.verdicts) writeFileSync(flags.verdicts, JSON.stringify(verdicts));
    }
    const opened = verdicts[key];
    if (!opened) continue;
    counts.tried++;
    if (opened.length === 0) continue;
    const alarms = await alarmsWith(migrations, sql);
    const isFound = alarms.some((alarm) => !knownAlarms.has(alarmKey(alarm)) || alarm.objectId === changedId);
    counts.opened++;
    counts.found += Number(isFound);
    console.log(`  ${isFound ? 'found ' : 'MISSED'} ${edit} in ${changedId}: ${opened[0].harm}`);
    if (!isFound && flags.misses) saveMiss(folder, mutant, opened[0]);
  }
  return counts;
}

const report = (label, { tried, opened, found }) =>
  console.log(
    `${label}: ${tried} edits, ${opened} opened a way, and the gate found ${found}${opened > 0 ? ` (${Math.round((100 * found) / opened)}%)` : ''}`,
  );

const total = { tried: 0, opened: 0, found: 0 };
for (const folder of folders) {
  const counts = await withShadow({}, { profile: 'supabase', shadowUrl }, (database) => measure(database, folder));
  report(folder, counts);
  for (const key of Object.keys(total)) total[key] += counts[key];
}
report('In all', total);
