import { isPlatformSchema, memberId, objectId, type Policy, type Trigger } from '@sbtools/schema';
import {
  type Catalog,
  columnNames,
  isStandalone,
  oidFilter,
  present,
  requireDefinition,
  USER_SCHEMAS,
} from './catalog.js';

/** Users may put policies and triggers on the tables of these platform schemas. */
const OPEN_TO_USERS = `(n.oid = any(${USER_SCHEMAS}) or n.nspname in ('auth', 'storage', 'realtime'))
  and ${isStandalone('pg_class', 'c.oid', "'e'")}`;

const POLICIES = `
  select p.oid, n.nspname as schema, c.relname as "table", p.polname as name,
    case p.polcmd when 'r' then 'SELECT' when 'a' then 'INSERT' when 'w' then 'UPDATE' when 'd' then 'DELETE' else 'ALL' end as command,
    p.polpermissive as permissive,
    array(select case role when 0 then 'public' else pg_get_userbyid(role)::text end from unnest(p.polroles) role) as roles,
    pg_get_expr(p.polqual, p.polrelid) as "using", pg_get_expr(p.polwithcheck, p.polrelid) as "withCheck"
  from pg_policy p
  join pg_class c on c.oid = p.polrelid
  join pg_namespace n on n.oid = c.relnamespace
  where ${OPEN_TO_USERS} and ${oidFilter('p.oid', 'pg_policy')}`;

interface PolicyRow extends Pick<Policy, 'schema' | 'table' | 'name' | 'command' | 'permissive' | 'roles'> {
  oid: number;
  using: string | null;
  withCheck: string | null;
}

export async function readPolicies(catalog: Catalog): Promise<Policy[]> {
  return (await catalog.rows<PolicyRow>(POLICIES)).map(({ oid, using, withCheck, ...policy }) => ({
    id: memberId(policy.schema, policy.table, policy.name),
    ...policy,
    roles: [...new Set(policy.roles)].sort(),
    ...present({ using, withCheck }),
    ...catalog.describe('pg_policy', oid),
  }));
}

/** sbt's own triggers exist only while it copies a table. */
const TRIGGERS = `
  select t.oid, n.nspname as schema, c.relname as "table", t.tgname as name, t.tgtype as flags,
    ${columnNames('t.tgrelid', 't.tgattr::int2[]')} as columns,
    fn.nspname as "functionSchema", f.proname as "functionName", t.tgconstraint <> 0 as "isConstraint",
    case t.tgenabled when 'D' then 'disabled' when 'R' then 'replica' when 'A' then 'always' end as firing,
    pg_get_triggerdef(t.oid) as definition, t.tgparentid <> 0 as inherited
  from pg_trigger t
  join pg_class c on c.oid = t.tgrelid
  join pg_namespace n on n.oid = c.relnamespace
  join pg_proc f on f.oid = t.tgfoid
  join pg_namespace fn on fn.oid = f.pronamespace
  where not t.tgisinternal and t.tgname !~ '^_sbt_tmp_' and ${OPEN_TO_USERS} and ${oidFilter('t.oid', 'pg_trigger')}`;

interface TriggerRow extends Pick<Trigger, 'schema' | 'table' | 'name'> {
  oid: number;
  /** The bits of `pg_trigger.tgtype`. */
  flags: number;
  columns: string[];
  functionSchema: string;
  functionName: string;
  isConstraint: boolean;
  firing: Trigger['firing'] | null;
  definition: string | null;
  inherited: boolean;
}

const BITS = { row: 1, before: 2, INSERT: 4, DELETE: 8, UPDATE: 16, TRUNCATE: 32, insteadOf: 64 };
const EVENTS = ['DELETE', 'INSERT', 'TRUNCATE', 'UPDATE'] as const;

export async function readTriggers(catalog: Catalog): Promise<Trigger[]> {
  // The platform's own triggers call functions that sit beside their tables.
  const isUsers = (row: TriggerRow): boolean =>
    row.functionSchema !== row.schema || !isPlatformSchema(row.schema, catalog.profile);
  return (await catalog.rows<TriggerRow>(TRIGGERS)).filter(isUsers).map((row) => {
    const { schema, table, name, flags, columns, isConstraint, firing, inherited } = row;
    return {
      id: memberId(schema, table, name),
      schema,
      table,
      name,
      timing: flags & BITS.before ? 'before' : flags & BITS.insteadOf ? 'instead_of' : 'after',
      events: EVENTS.filter((event) => flags & BITS[event]),
      level: flags & BITS.row ? 'row' : 'statement',
      function: `${objectId(row.functionSchema, row.functionName)}()`,
      definition: requireDefinition(row.definition),
      ...present({ columns, isConstraint, firing, inherited }),
      ...catalog.describe('pg_trigger', row.oid),
    };
  });
}
