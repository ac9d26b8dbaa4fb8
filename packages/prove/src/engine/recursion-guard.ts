import type { Adapter } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { overlaps, unique } from '../collections.js';
import type { Model, TableModel } from '../model/model.js';

const check = (name: string, volatility: string): string => `
  create function sbt_proof.${name}() returns boolean language plpgsql ${volatility} as $$
  declare
    stack text;
  begin
    get diagnostics stack = pg_context;
    if regexp_count(stack, 'function') > 24 then
      raise 'a policy calls a function that reads the same table, without end' using errcode = 'statement_too_complex';
    end if;
    return true;
  end $$;
  grant execute on function sbt_proof.${name} to public;`;

/**
 * A server ends a policy's endless recursion with an error, but the embedded Postgres would crash. These policies are
 * always true and raise that error early: the immutable one while a query is planned, the other while it runs.
 */
export async function guardAgainstRecursion(database: Adapter, { tables, routines }: Model): Promise<void> {
  const invokers = new Set(routines.filter(({ routine }) => routine.security === 'invoker').map(({ id }) => id));
  const isCircular = ({ id, table, usage }: TableModel): boolean =>
    usage.reads.has(id) && (table.rlsForced ? usage.routines.size > 0 : overlaps(usage.routines, invokers));
  const names = unique([...tables.values()].filter(isCircular).map(({ table }) => qualifiedName(table)));
  const policies = names.map(
    (name) => `create policy sbt_proof on ${name} as restrictive using (sbt_proof.planning() and sbt_proof.running());`,
  );
  await database.exec(`${check('planning', 'immutable')} ${check('running', 'stable')} ${policies.join('\n')}`);
}
