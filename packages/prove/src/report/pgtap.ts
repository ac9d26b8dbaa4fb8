import { dollarQuote, qualifiedName, quoteLiteral } from '@sbtools/schema';
import { getOrAdd, unique, uniqueBy } from '../collections.js';
import { type Action, type Step, statementOf } from '../search/action.js';
import { hadEffect } from '../search/client.js';
import type { Control } from '../search/controls.js';
import type { Path } from '../search/hit.js';
import type { Search } from '../search/search.js';
import { victimPattern } from '../world/victim-pattern.js';
import type { World } from '../world/world.js';
import { logoutSql, stepsSql } from './replay.js';
import { groupPaths } from './ways.js';
import { describeStep } from './wording.js';

export const PGTAP_HEADER = '-- Written by `sbt access --emit pgtap`, which replaces this file each time.';

/** Of the attempts that differ only in their values. */
const MAX_ALIKE = 4;
/** Of the attempts after each sequence of earlier steps. */
const MAX_PER_SEQUENCE = 4;

const helperSql = (world: World): string => `create function pg_temp.gets_through(
  earlier_steps text, login text, request text, watched regclass[] default null, marks text default null
) returns boolean language plpgsql as ${dollarQuote(`
declare
  victim constant text := ${quoteLiteral(victimPattern(world))};
  snapshot text := (
    select 'select array(' || string_agg(format('select t::text from %s t where t::text ~ $1', name), ' union all ') || ' order by 1)'
    from unnest(watched) name);
  wanted text := case when marks = '' then '' else victim end;
  rows_before text[]; rows_after text[]; total bigint := 0; result boolean := false;
begin
  begin
    if earlier_steps <> '' then execute earlier_steps; end if;
    if snapshot is not null then execute snapshot into rows_before using wanted; end if;
    execute login;
    if request ~ '^select' then
      execute 'select count(*) from (' || request || ') r where r::text ~* $1' into total using coalesce(marks, victim);
    else
      execute request;
      if watched is null then get diagnostics total = row_count; end if;
    end if;
    ${logoutSql(world)};
    if snapshot is not null then execute snapshot into rows_after using wanted; end if;
    result := total > 0 or rows_before is distinct from rows_after;
    raise sqlstate 'SB000';
  exception
    -- A test that names what the schema no longer has must not pass in silence.
    when undefined_table or undefined_column or undefined_function then raise;
    when others then null;
  end;
  return result;
end `)};`;

interface Test extends Omit<Path, 'hit'> {
  isAllowed: boolean;
  /** What a read must show to count. Empty for any row, and absent for any value of the victim's. */
  marks?: string;
}

function testSql(world: World, { client, premise, steps, isAllowed, marks }: Test): string {
  const last = steps.at(-1) as Step;
  const { before, login = '', sql } = statementOf(world, last);
  const entry = client.entries.find(({ id }) => id === last.action.objectId);
  const earlier = [
    ...(premise ? [premise.sql] : []),
    ...stepsSql(world, steps.slice(0, -1)).flat(),
    ...(steps.length > 1 ? [logoutSql(world)] : []),
    ...(before ? [before] : []),
  ];
  const { command } = last.action;
  const written = entry?.table
    ? [entry.table]
    : [...(entry?.usage.writes ?? []), ...(entry?.view ? entry.usage.reads : [])].flatMap(
        (id) => world.model.tables.get(id) ?? [],
      );
  const watched =
    command === 'select' || isAllowed
      ? []
      : unique(written.filter((table) => table.isOwned || entry?.table).map(({ table }) => qualifiedName(table)));
  const isAnyRow = entry?.table !== undefined && (command === 'select' ? / where /.test(sql) : !entry.table.isOwned);
  const pattern = isAnyRow ? '' : marks;
  const args = [
    ...[earlier.join(';\n'), login, sql].map(dollarQuote),
    ...(watched.length > 0 ? [`watched => array[${watched.map(quoteLiteral).join(', ')}]::regclass[]`] : []),
    ...(pattern === undefined ? [] : [`marks => ${quoteLiteral(pattern)}`]),
  ];
  const description = `${isAllowed ? 'allowed' : 'refused'}: ${steps.map(describeStep).join('; ')}`;
  return `select ok(${isAllowed ? '' : 'not '}pg_temp.gets_through(\n  ${args.join(',\n  ')}\n), ${quoteLiteral(description)});`;
}

/** A statement, and the same without its WHERE clause. */
function withUnfiltered(action: Action): Action[] {
  const { fallback, onError } = action;
  return [...(onError ? [] : [action]), ...(fallback ? withUnfiltered(fallback) : [])];
}

function refusalTests({ refusals }: Search): Test[] {
  const counts = new Map<string, { count: number }>();
  return refusals.flatMap(({ client, premise, steps }): Test[] => {
    const { actor, action } = steps.at(-1) as Step;
    const earlier = steps.slice(0, -1);
    const isFirst = earlier.length === 0 && !premise;
    const key = [
      actor.role,
      actor.person?.name,
      premise?.sql,
      ...earlier.map((step) => step.action.sql),
      isFirst && `${action.objectId} ${action.command}`,
    ].join();
    if (getOrAdd(counts, key, () => ({ count: 0 })).count++ >= (isFirst ? MAX_ALIKE : MAX_PER_SEQUENCE)) return [];
    const actions = isFirst && action.isProbe ? withUnfiltered(action) : [action];
    return actions.map((each) => ({ client, premise, steps: [...earlier, { actor, action: each }], isAllowed: false }));
  });
}

/** The world, and a test for each way found, for each control that passed and for the attempts that were refused. */
export function pgTapSql(world: World, search: Search, controls: readonly Control[]): string {
  const ways = groupPaths(search.paths).map(
    ({ best }): Test => ({ ...best, isAllowed: false, marks: best.hit.tokens?.join('|').replaceAll('.', '\\.') }),
  );
  const allowed = controls
    .filter(({ passed, outcome, step }) => passed && hadEffect(outcome) && step.action.command !== 'call')
    .map(({ client, step }): Test => ({ client, steps: [step], isAllowed: true, marks: '' }));
  const tests = uniqueBy(
    [...ways, ...allowed, ...refusalTests(search)].map((test) => testSql(world, test)),
    (sql) => sql,
  );
  const isSupabase = world.model.tables.has('auth.users');
  return [
    PGTAP_HEADER,
    '-- The tests of the ways that were found come first, and fail until those are closed.',
    'begin;',
    `create extension if not exists pgtap${isSupabase ? ' with schema extensions' : ''};`,
    `select plan(${Math.max(1, tests.length)});`,
    '',
    helperSql(world),
    '',
    ...(isSupabase ? ["set local storage.allow_delete_query = 'true';"] : []),
    ...world.setupSql().map((statement) => `${statement};`),
    '',
    ...(tests.length > 0 ? tests : ["select pass('the API roles are granted nothing');"]),
    '',
    'select * from finish();',
    'rollback;',
    '',
  ].join('\n');
}
