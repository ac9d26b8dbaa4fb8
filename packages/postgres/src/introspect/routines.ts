import { type Argument, type Routine, routineId } from '@sbtools/schema';
import { AGGREGATE_DEFINITION } from './aggregate-definition.js';
import {
  type Catalog,
  isStandalone,
  oidFilter,
  parseOptions,
  present,
  requireDefinition,
  typeOf,
  USER_SCHEMAS,
} from './catalog.js';
import { accessColumns, type OwnedRow, ownedObject } from './privileges.js';

const ROUTINES = `
  select p.oid, n.nspname as schema, p.proname as name, ${accessColumns('p.proowner', 'p.proacl', "'f'")},
    case p.prokind when 'f' then 'function' when 'p' then 'procedure' when 'a' then 'aggregate' else 'window' end as kind,
    (select json_agg(json_strip_nulls(json_build_object(
        'name', nullif(p.proargnames[position], ''), 'type', format_type(type, null),
        'mode', case p.proargmodes[position] when 'o' then 'out' when 'b' then 'inout' when 'v' then 'variadic'
          when 't' then 'table' else 'in' end,
        'default', case when p.pronargdefaults > 0 then pg_get_function_arg_default(p.oid, position::int) end)) order by position)
      from unnest(coalesce(p.proallargtypes, p.proargtypes::oid[])) with ordinality argument (type, position)) as args,
    case when p.prokind = 'p' then 'void' else format_type(p.prorettype, null) end as returns,
    p.proretset as "returnsSet", l.lanname as language,
    case when p.prosecdef then 'definer' else 'invoker' end as security,
    case p.provolatile when 'i' then 'immutable' when 's' then 'stable' else 'volatile' end as volatility,
    p.proisstrict as strict, p.proleakproof as leakproof,
    case p.proparallel when 's' then 'safe' when 'r' then 'restricted' end as parallel,
    p.proconfig as settings, p.prosqlbody is not null as "standardBody",
    case when p.prosqlbody is null then p.prosrc else pg_get_function_sqlbody(p.oid) end as body,
    case when p.prokind = 'a' then ${AGGREGATE_DEFINITION} else pg_get_functiondef(p.oid) end as definition
  from pg_proc p
  join pg_namespace n on n.oid = p.pronamespace
  join pg_language l on l.oid = p.prolang
  where p.pronamespace = any(${USER_SCHEMAS}) and ${isStandalone('pg_proc', 'p.oid')} and ${oidFilter('p.oid', 'pg_proc')}`;

interface RoutineRow extends OwnedRow, Pick<Routine, 'kind' | 'returns' | 'language' | 'security' | 'volatility'> {
  args: Argument[] | null;
  returnsSet: boolean;
  strict: boolean;
  leakproof: boolean;
  parallel: Routine['parallel'] | null;
  settings: string[] | null;
  standardBody: boolean;
  body: string | null;
  definition: string | null;
}

export async function readRoutines(catalog: Catalog): Promise<Routine[]> {
  return (await catalog.rows<RoutineRow>(ROUTINES)).map((row) => {
    const { kind, language, security, volatility, returnsSet, strict, leakproof, parallel, standardBody } = row;
    const args = (row.args ?? []).map((argument) => ({ ...argument, type: typeOf(argument.type) }));
    return {
      ...ownedObject(catalog, 'pg_proc', row),
      id: routineId(row.schema, row.name, args),
      kind,
      args,
      returns: typeOf(row.returns),
      language,
      security,
      volatility,
      body: requireDefinition(row.body),
      definition: requireDefinition(row.definition).trimEnd(),
      ...present({ returnsSet, strict, leakproof, parallel, settings: parseOptions(row.settings), standardBody }),
    };
  });
}
