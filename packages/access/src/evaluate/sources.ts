import type { Table, View } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import type { Source } from '@sbtools/sql/code';
import { and, FALSE, type Formula, holds, TRUE } from '../logic/formula.js';
import { derivedFrom, type Variable } from '../logic/term.js';
import { Effects, type Frame, type GuardedRow, isBound, type TableRow, topFrame } from './frame.js';
import { evaluate, evaluateQuery } from './recursion.js';
import { renamed } from './rows.js';
import { always, fieldOf, itemsOf } from './structures.js';
import { lazyRow, type Row, single, type Value, withReads } from './value.js';

/** Vault is no table of the schema's, but reading it is as bad as reading any. */
export const VAULT: Table = {
  id: 'vault.decrypted_secrets',
  schema: 'vault',
  name: 'decrypted_secrets',
  kind: 'table',
  grants: [],
  columns: [],
  constraints: [],
  indexes: [],
  rlsEnabled: false,
  columnsUnknown: true,
};

export function relationOf(
  { table: name, schema }: Source,
  { evaluator, searchPath, scope }: Frame,
): Table | View | undefined {
  if (name === undefined || (schema === undefined && scope?.withQueries?.has(name))) return undefined;
  return schema === 'vault' ? VAULT : evaluator.index.find({ name, schema }, searchPath);
}

export function openSource(source: Source, frame: Frame, when: Formula): GuardedRow[] {
  const { table: name, schema, columnNames } = source;
  if (source.query) return renamed(evaluateQuery(source.query, frame, when), columnNames);
  if (source.call) return functionRows(source, evaluate(source.call, frame, when), frame);
  const named = schema === undefined ? frame.scope?.withQueries?.get(name ?? '') : undefined;
  if (named) return renamed(named(), columnNames);
  const relation = relationOf(source, frame);
  if (!relation) return missingRows(source, frame);
  if (!mayUse(relation, 'select', frame, when)) return [];
  if ('definition' in relation) return renamed(viewRows(relation, frame, when), columnNames);
  const rows = tableRows(relation, 'select', frame).map((each) => ({ ...each, row: asRead(each, frame) }));
  const { world } = frame.evaluator;
  if (!world.ownership.testsPrivilege(source, relation)) return renamed(rows, columnNames);
  const isHeld = world.flag('privilege', relation.id, { table: relation.id });
  return rows.map((each) => (each.party === 'caller' ? { ...each, when: and(each.when, isHeld) } : each));
}

/** Raises PostgreSQL's error if the caller's own rights apply and do not suffice. */
export function mayUse(relation: Table | View, command: Command, frame: Frame, when: Formula): boolean {
  const { evaluator, user, effects } = frame;
  if (user !== evaluator.role || evaluator.privileges.onRelation(relation, command, { isBound: isBound(frame) }))
    return true;
  effects.raise(when, 'insufficient_privilege');
  return false;
}

/** The rows that row-level security lets this command see. Policies that lead back to their own table give none. */
export function tableRows(table: Table, command: Command, { evaluator, user, effects }: Frame): readonly TableRow[] {
  const earlier = effects.visibleWrites;
  const rows = evaluator.rowsOf(table, earlier);
  if (!evaluator.isSubjectTo(table, user)) return rows;
  const admitted = (): TableRow[] =>
    rows
      .map((each) => ({
        ...each,
        when: and(each.when, evaluator.admits(table, command, 'using', each.row, { user, earlier })),
      }))
      .filter(({ when }) => when !== FALSE);
  return evaluator.nested(table, 1, admitted) ?? [];
}

export const bypassesPolicies = (table: Table, { evaluator, user }: Frame): boolean =>
  user !== evaluator.role && !evaluator.isSubjectTo(table, user);

const marked = new WeakMap<Row, Row>();

/** Someone else's row that is read past its policies gives values which remember that. */
export function asRead({ row, party }: Pick<TableRow, 'row' | 'party'>, frame: Frame): Row {
  const { table } = row;
  if (!table || party === 'caller' || party === 'new' || !bypassesPolicies(table, frame)) return row;
  const read =
    marked.get(row) ??
    lazyRow({ ...row, reads: [{ table, column: '*', when: TRUE }] }, (column) =>
      withReads(row.get(column), [{ table, column, when: TRUE }]),
    );
  marked.set(row, read);
  return read;
}

/** A view reads its tables with its owner's rights, unless it is `security_invoker`. */
export function viewRows(view: View, frame: Frame, when: Formula): GuardedRow[] {
  const { evaluator } = frame;
  const { index, world } = evaluator;
  const user = view.options?.security_invoker === 'true' ? frame.invoker : index.ownerOf(view);
  const invoker = view.materialized ? user : frame.invoker;
  const query = index.reader.query(view.definition);
  if (!query) return [unknownRow(world.unknown(`the query of ${view.id}`))];
  const earlier = frame.effects.visibleWrites;
  const { rows, effects } = evaluator.remember(`view ${view.id} ${invoker}`, earlier, () => {
    const inner = { ...topFrame(evaluator, new Effects(earlier), user), invoker, listsRows: true };
    const names = view.columnsUnknown ? undefined : view.columns.map(({ name }) => name);
    return {
      rows: renamed(evaluator.nested(view, 1, () => evaluateQuery(query, inner, TRUE)) ?? [], names),
      effects: inner.effects,
    };
  });
  frame.effects.include(effects, when);
  return rows;
}

const unknownRow = (origin: Variable): GuardedRow => ({
  when: holds(origin),
  row: { columns: [], isOpen: true, get: (column) => single(derivedFrom(origin, column)) },
});

function missingRows({ table: name = '', schema }: Source, { evaluator: { world }, effects }: Frame): GuardedRow[] {
  const id = schema ? `${schema}.${name}` : name;
  if (/^(pg_|information_schema\.|cron\.|net\.|pgmq\.|te?mp_|_)/.test(id))
    return [
      {
        when: world.flag('stored', id),
        row: { columns: [], isOpen: true, get: (column) => world.stored(`${id}.${column}`) },
      },
    ];
  if ((schema ?? 'public') === 'public') effects.fault ??= `there is no table ${name}`;
  return [unknownRow(world.unknown(`${id}, which the migrations do not create`))];
}

function functionRows({ alias, columnNames }: Source, result: Value, { evaluator }: Frame): GuardedRow[] {
  const isSet = result.cases.some(({ term }) => term.kind === 'list' && term.isSet);
  return (isSet ? itemsOf(result) : [always(result)]).map(({ when, value }) => {
    const record = value.cases.map(({ term }) => (term.kind === 'record' ? term.row : undefined)).find(Boolean);
    const name = columnNames?.[0] ?? alias;
    const get = (column: string): Value => {
      if (record) return fieldOf(value, record.columns[columnNames?.indexOf(column) ?? -1] ?? column, evaluator);
      return column === name || column === alias || column === 'value' ? value : fieldOf(value, column, evaluator);
    };
    const columns = record ? record.columns.map((column, at) => columnNames?.[at] ?? column) : [name];
    return { when, row: { columns, isOpen: record ? record.isOpen : true, get } };
  });
}
