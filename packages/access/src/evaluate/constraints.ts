import type { Constraint, Table } from '@sbtools/schema';
import { all, and, any, FALSE, type Formula, not, or, TRUE, unless } from '../logic/formula.js';
import { primaryKeyOf } from '../ownership/domains.js';
import { keysOf } from '../schema-index.js';
import { equals, propagatesNull } from './compare.js';
import { Effects, type Frame, type TableRow, topFrame } from './frame.js';
import { test } from './recursion.js';
import { constant, type Row, type Value } from './value.js';
import type { Attempt } from './writes.js';

const isInput = ({ cases }: Value): boolean =>
  cases.some(({ term }) => term.kind === 'variable' && term.provenance === 'input');

/** Checks, enum types, NOT NULL and foreign keys, on the columns that some code looks at. */
export function constraintsHold({ table, command, columns }: Attempt, row: Row, frame: Frame): Formula {
  const { evaluator } = frame;
  const { world, index } = evaluator;
  const { links } = world.ownership.shapeOf(table);
  const queried = world.ownership.queriedAttributesOf(table);
  const matters = (name: string): boolean =>
    (command === 'insert' || columns.has(name)) && (links.has(name) || queried.includes(name));
  const domains = table.columns.map(({ name, type, nullable }) => {
    const labels = index.enumLabels(type);
    if (!matters(name) || (!links.has(name) && !labels)) return TRUE;
    const value = row.get(name);
    // An enum's labels limit nothing until something has ruled some of them out.
    if (labels && !value.cases.some(({ term }) => term.kind === 'variable' && term.atoms)) return TRUE;
    if (!isInput(value)) return nullable || !links.has(name) ? TRUE : not(propagatesNull(value));
    const allowed = links.has(name) ? [world.callerId, world.victimId, world.freshId] : (labels ?? []).map(constant);
    const isAllowed = any(allowed.map((each) => equals(value, each, evaluator).yes));
    const isKept = any(
      value.cases.map(({ when, term }) => (term.kind === 'variable' && term.provenance !== 'input' ? when : FALSE)),
    );
    return any([isAllowed, isKept, nullable ? propagatesNull(value) : FALSE]);
  });
  const others = table.constraints.map((constraint) => {
    if (!constraint.columns.some(matters)) return TRUE;
    if (constraint.references && constraint.columns.length > 1) return hasParent(constraint, row, frame);
    const expr = constraint.expression === undefined ? undefined : index.reader.expression(constraint.expression);
    return expr
      ? not(test(expr, topFrame(evaluator, new Effects(), frame.invoker, [{ alias: table.name, row }]), TRUE).no)
      : TRUE;
  });
  return all([...domains, ...others]);
}

/** A key of several columns is what ties a row's tenant to its parent's. */
function hasParent({ columns, references }: Constraint, row: Row, { evaluator, effects }: Frame): Formula {
  const parent = evaluator.index.table(references?.table ?? '');
  if (!parent || !references) return TRUE;
  const keys = references.columns.length > 0 ? references.columns : primaryKeyOf(parent);
  const found = evaluator
    .rowsOf(parent, effects.visibleWrites)
    .map((each) =>
      and(
        each.when,
        all(columns.map((name, at) => equals(row.get(name), each.row.get(keys[at] ?? ''), evaluator).yes)),
      ),
    );
  return any([...found, ...columns.map((name) => propagatesNull(row.get(name)))]);
}

/**
 * When a row has the key of one that is there. The victim may lack a row that merely refers to them, such as their
 * settings, so that is an obstacle only if `isAssumedThere`.
 */
export function conflictOf(
  key: readonly string[],
  row: Row,
  existing: TableRow,
  { evaluator }: Frame,
  isAssumedThere = false,
): Formula {
  const { world } = evaluator;
  const table = row.table as Table;
  const { links } = world.ownership.shapeOf(table);
  if (!isAssumedThere && !key.every((column) => links.has(column))) return FALSE;
  if (!key.every((column) => row.columns.includes(column))) return FALSE;
  const isCertain =
    isAssumedThere || existing.party !== 'victim' || key.some((column) => links.get(column)?.kind === 'key');
  const isThere = isCertain
    ? existing.when
    : and(existing.when, world.flag('presence', `victim ${table.id}`, { table: table.id, label: 'victim' }));
  return and(isThere, all(key.map((column) => equals(row.get(column), existing.row.get(column), evaluator).yes)));
}

export function isDuplicate(
  { table, command, before, columns, isReplaceable }: Attempt,
  row: Row,
  frame: Frame,
): Formula {
  const { evaluator, effects } = frame;
  const keys = keysOf(table).filter((key) => command === 'insert' || key.some((column) => columns.has(column)));
  let duplicate = FALSE;
  for (const existing of keys.length > 0 ? [...evaluator.initialRows(table)] : []) {
    // A member can act through a second account, so their own membership is no obstacle.
    if (existing.party === before?.party || (evaluator.persona === 'member' && existing.party === 'caller')) continue;
    const current = evaluator.rowsOf(table, effects.visibleWrites).find((each) => each.row === existing.row);
    const conflicts = current ? any(keys.map((key) => conflictOf(key, row, current, frame))) : FALSE;
    if (conflicts === FALSE) continue;
    duplicate = or(
      duplicate,
      existing.party === 'caller' && isReplaceable ? unless(conflicts, isReplaceable(existing.row)) : conflicts,
    );
  }
  return duplicate;
}
