import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, type SchemaGraph, tableIdOf } from '@sbtools/schema';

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
export async function guardAgainstRecursion(database: Adapter, graph: SchemaGraph): Promise<void> {
  const own = new Set(graph.functions.map(({ id }) => id));
  const calling = graph.policies.filter(({ dependsOn }) => dependsOn?.some(({ id }) => own.has(id)));
  const tables = new Map(
    calling.map((policy) => [tableIdOf(policy), qualifiedName({ ...policy, name: policy.table })]),
  );
  const policies = [...tables.values()].map(
    (table) =>
      `create policy sbt_proof on ${table} as restrictive using (sbt_proof.planning() and sbt_proof.running());`,
  );
  await database.exec(`${check('planning', 'immutable')} ${check('running', 'stable')} ${policies.join('\n')}`);
}
