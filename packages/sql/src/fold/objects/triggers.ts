import { memberId, objectId, qualifiedName, quoteIdent, quoteLiteral, type Table, type Trigger } from '@sbtools/schema';
import type { AlterTable, CreateTrigger } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { boundFields, columnSql, joinSql, objectSql, selfSql } from '../binding/bound-sql.js';
import { retarget } from '../binding/retarget.js';
import type { FoldState } from '../state/fold-state.js';
import { referenceOf, withDescendants } from './members.js';
import { BUILT_IN_TRIGGER, requireColumn, requireFunction, requireRelation } from './require.js';

export function createTrigger(state: FoldState, change: CreateTrigger): undefined {
  const found = requireRelation(state, change.table);
  if (!found || found.kind === 'sequence') return;
  const relation = found.object;
  const { name, timing, events, columns, level, isConstraint } = change;
  const routine = requireFunction(state, change.function, []);
  // Extensions that bring one trigger function, such as moddatetime, are named after it.
  const home = change.function.schema ?? state.catalog.extension(change.function.name)?.schema;
  const callee = {
    schema: home ?? (BUILT_IN_TRIGGER.test(change.function.name) ? 'pg_catalog' : 'public'),
    name: change.function.name,
  };
  for (const column of columns ?? []) requireColumn(state, relation, column);
  const updateOf =
    columns &&
    joinSql([
      'UPDATE OF ',
      joinSql(
        columns.map((each) => columnSql(referenceOf(relation), each)),
        ', ',
      ),
    ]);
  const call = routine
    ? objectSql('function', routine)
    : change.function.schema
      ? qualifiedName(callee)
      : quoteIdent(callee.name);
  const definition = joinSql(
    [
      isConstraint ? 'CREATE CONSTRAINT TRIGGER' : 'CREATE TRIGGER',
      selfSql(name),
      timing.replace('_', ' ').toUpperCase(),
      joinSql(
        events.map((event) => (event === 'UPDATE' && updateOf) || event),
        ' OR ',
      ),
      'ON',
      objectSql(found.kind, relation),
      change.clauses,
      `FOR EACH ${level.toUpperCase()}`,
      change.when && joinSql(['WHEN (', bind(state, change.when, found, ['new', 'old']), ')']),
      joinSql(['EXECUTE FUNCTION ', call, `(${(change.functionArguments ?? []).map(quoteLiteral).join(', ')})`]),
    ],
    ' ',
  );
  const id = memberId(relation.schema, relation.name, name);
  const old = state.store.get('trigger', id);
  if (old && !change.orReplace)
    state.problems.duplicate('trigger', id, old, 'Use CREATE OR REPLACE TRIGGER.', relation.id);
  const fields = { timing, events, columns, level, isConstraint, firing: undefined, ...boundFields({ definition }) };
  const calls = { function: routine?.id ?? `${objectId(callee.schema, callee.name)}()` };
  const trigger = old
    ? state.change('trigger', old, { ...fields, ...calls })
    : state.create('trigger', { id, schema: relation.schema, table: relation.name, name, ...fields, ...calls });
  if (found.kind !== 'table' || found.object.kind !== 'partitioned') return;
  for (const child of state.catalog.children(relation.id)) inheritTrigger(state, trigger, found.object, child);
}

/** A partition gets a copy of each row trigger of its parent. */
export function inheritTrigger(state: FoldState, trigger: Trigger, parent: Table, child: Table): undefined {
  if (trigger.level !== 'row') return;
  for (const table of withDescendants(state, child)) {
    const place = { id: memberId(table.schema, table.name, trigger.name), schema: table.schema, table: table.name };
    const copy = retarget(trigger, { from: referenceOf(parent), to: table });
    state.create('trigger', { ...copy, ...place, comment: undefined, inherited: true });
  }
}

export function setTriggerFiring(
  state: FoldState,
  table: Table,
  change: Extract<AlterTable, { action: 'setTriggerFiring' }>,
): undefined {
  const { name } = change;
  const firing = change.firing === 'enabled' ? undefined : change.firing;
  const triggers = withDescendants(state, table, change.only || table.kind !== 'partitioned')
    .flatMap((each) => state.catalog.triggers(each.id).filter((trigger) => each === table || trigger.inherited))
    .filter((trigger) => name === undefined || trigger.name === name);
  if (name !== undefined && triggers.length === 0) {
    state.problems.missing({ noun: 'trigger', id: memberId(table.schema, table.name, name), name, holder: table });
  }
  for (const trigger of triggers) state.change('trigger', trigger, { firing });
}
