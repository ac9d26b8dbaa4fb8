import type { Binding, Frame } from './frame.js';
import { memberOf } from './structures.js';
import { NULL, recordOf, type Value } from './value.js';

function find({ scope }: Frame, test: (binding: Binding) => boolean): Binding | undefined {
  for (let each = scope; each; each = each.outer)
    for (const binding of each.bindings) if (test(binding)) return binding;
  return undefined;
}

/** As PostgreSQL binds a column's name: the innermost FROM clause that has it wins. */
export function bindingOf(path: readonly string[], frame: Frame): Binding | undefined {
  const name = path[path.length - 1] ?? '';
  const qualifier = path[path.length - 2];
  return find(frame, ({ alias, row }) => (qualifier === undefined ? row.columns.includes(name) : alias === qualifier));
}

/** A column, or else a variable, a whole row, or a column of a table whose columns are not all known. */
export function lookUp(path: readonly string[], frame: Frame): Value {
  const { variables, routine, effects } = frame;
  const name = path[path.length - 1] ?? '';
  const qualifier = path[path.length - 2];
  const row = bindingOf(path, frame)?.row;
  if (row && name === '*') return recordOf(row);
  if (row && qualifier === undefined && routine?.language === 'plpgsql' && variables.has(name)) {
    const choice = /#variable_conflict\s+(\w+)/.exec(routine.body)?.[1];
    if (choice === 'use_variable') return variables.get(name) ?? NULL;
    if (!choice && row.table) effects.fault ??= `${name} is both a column and a variable`;
  }
  if (row?.table && !row.isOpen && !row.columns.includes(name) && name !== 'ctid')
    effects.fault ??= `${row.table.id} has no column ${name}`;
  if (row) return row.get(name);
  const record = qualifier === undefined ? undefined : variables.get(qualifier);
  if (record) return name === '*' ? record : memberOf(record, name);
  const variable = variables.get(name);
  if (variable) return variable;
  const whole = find(frame, ({ alias }) => alias === name)?.row;
  if (whole) return recordOf(whole);
  return (
    find(frame, ({ row: { isOpen } }) => isOpen === true)?.row.get(name) ?? frame.evaluator.world.stored(path.join('.'))
  );
}
