import { memberId, type Policy, PUBLIC, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { ChangeOf } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { boundFields, implied } from '../binding/bound-sql.js';
import type { FoldState } from '../state/fold-state.js';
import { entryOf, referenceOf } from './members.js';
import { requireTable } from './require.js';

type PolicyChange = ChangeOf<'createPolicy' | 'alterPolicy'>;

function rolesOf(state: FoldState, written: readonly string[]): string[] {
  return written.includes(PUBLIC) ? [PUBLIC] : [...new Set(written.map((role) => state.role(role)))].sort();
}

function conditions(
  state: FoldState,
  table: Table,
  { using, withCheck }: PolicyChange,
  holder?: Policy,
): Partial<Policy> {
  const fields = {
    implied: implied([referenceOf(table)]),
    ...(using && { using: bind(state, using, entryOf(table)) }),
    ...(withCheck && { withCheck: bind(state, withCheck, entryOf(table)) }),
  };
  return boundFields(fields, { holder });
}

function checkClauses(
  state: FoldState,
  { id, command }: Pick<Policy, 'id' | 'command'>,
  { using, withCheck }: PolicyChange,
): undefined {
  const invalid = (clause: string, other: string): undefined =>
    state.problems.invalid(
      'syntax_error',
      id,
      `A policy for ${command} cannot have ${clause}, so this statement fails.`,
      `Put the condition in ${other}.`,
    );
  if (command === 'INSERT' && using) invalid('USING', 'WITH CHECK');
  if ((command === 'SELECT' || command === 'DELETE') && withCheck) invalid('WITH CHECK', 'USING');
}

export function createPolicy(state: FoldState, change: ChangeOf<'createPolicy'>): undefined {
  const table = requireTable(state, change.table);
  if (!table) return;
  const { name, command, permissive } = change;
  const id = memberId(table.schema, table.name, name);
  const policy = {
    id,
    schema: table.schema,
    table: table.name,
    name,
    command,
    permissive,
    roles: rolesOf(state, change.roles),
  };
  checkClauses(state, policy, change);
  const old = state.store.get('policy', id);
  // After a duplicate, keep the later definition, which is most likely the intended one.
  if (old)
    state.problems.duplicate(
      'policy',
      id,
      old,
      `DROP POLICY IF EXISTS ${quoteIdent(name)} ON ${qualifiedName(table)}; -- first`,
      table.id,
    );
  state.create('policy', Object.assign(policy, conditions(state, table, change)));
}

export function alterPolicy(state: FoldState, change: ChangeOf<'alterPolicy'>): undefined {
  const table = requireTable(state, change.table);
  if (!table) return;
  const id = memberId(table.schema, table.name, change.name);
  const old = state.store.get('policy', id);
  if (!old) return state.problems.missing({ noun: 'policy', id, name: change.name, holder: table });
  checkClauses(state, old, change);
  state.change('policy', old, {
    roles: change.roles ? rolesOf(state, change.roles) : old.roles,
    ...conditions(state, table, change, old),
  });
}
