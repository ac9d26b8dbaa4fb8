import type { Table } from '@sbtools/schema';
import { tenantColumnOf } from '../column-names.js';
import type { Expr, Query, Select } from '../logic/model.js';
import type { Evaluator } from './evaluator.js';
import { evaluate } from './expressions.js';
import { absorb, emptyLog, type Frame, type Log, type Scope, within } from './frame.js';
import { derived } from './operators.js';
import { ownInserts, ownUpdates } from './own-writes.js';
import { type Opened, openSource } from './sources.js';
import { all, any, either } from './truth.js';
import {
  constant,
  DATA,
  FALSE,
  fails,
  is,
  isOpen,
  MAYBE,
  RAISE,
  type Row,
  TRUE,
  type Trust,
  traitsOf,
  trust,
  UNKNOWN,
  union,
  type Value,
} from './value.js';

export interface QueryResult {
  /** Whether it gives the stranger a row of someone else's. */
  truth: Value;
  /** It gives the caller's own rows, which may well exist. */
  hasOwnRows: boolean;
  outputs: [name: string, value: Value][];
  aggregates?: boolean;
  /** It asks only for a membership, which the caller has. */
  membership?: Value;
}

const NO_ROWS = { result: { truth: FALSE, hasOwnRows: false, outputs: [] }, log: emptyLog() };

export function evaluateQuery(query: Query, outer: Frame, evaluator: Evaluator, ignoresOutputs = false): QueryResult {
  const withQueries = new Map(outer.scopes[0]?.withQueries);
  const scope: Scope = { rows: [], withQueries };
  for (const [name, each] of query.with ?? []) {
    const visible = new Map(withQueries);
    // A recursive query starts from no rows, and reaches only what its first part leads to.
    if (!visible.has(name) && !evaluator.world.find({ name }, outer.searchPath)) visible.set(name, () => NO_ROWS);
    const log = emptyLog();
    const frame = within(outer, log, [{ rows: [], withQueries: visible }, ...outer.scopes]);
    let result: QueryResult | undefined;
    const read = (): { result: QueryResult; log: Log } => {
      result ??= evaluateQuery(each, frame, evaluator);
      return { result, log };
    };
    withQueries.set(name, read);
    // A write in a WITH clause runs whether or not anything reads it.
    if ('write' in each) absorb(outer.log, read().log, false);
  }
  const frame = within(outer, outer.log, [scope, ...outer.scopes]);
  if (!('union' in query)) return evaluateSelect(query, frame, scope, evaluator, ignoresOutputs);
  const parts = query.union.map((part) => evaluateQuery(part, frame, evaluator, ignoresOutputs));
  const giving = parts.filter((part) => !fails(part.truth) || part.hasOwnRows);
  const outputs = (parts[0]?.outputs ?? []).map(([name, first], index): [string, Value] => [
    name,
    giving.length > 0 ? either(giving.map((part) => part.outputs[index]?.[1] ?? DATA)) : first,
  ]);
  return { truth: any(parts.map((part) => part.truth)), hasOwnRows: parts.some((part) => part.hasOwnRows), outputs };
}

function evaluateSelect(
  select: Select,
  frame: Frame,
  scope: Scope,
  evaluator: Evaluator,
  ignoresOutputs: boolean,
): QueryResult {
  const [sourceLog, testLog, outputLog] = [emptyLog(), emptyLog(), emptyLog()];
  const opened = select.from.map((source, index) => {
    const each = openSource(source, (index === 0 && select.write) || 'select', within(frame, sourceLog), evaluator);
    scope.rows.push(each.row);
    return each;
  });
  const testFrame = within(frame, testLog);
  const conditions = select.where.flatMap(conjunctsOf).map((condition) => evaluate(condition, testFrame, evaluator));
  const inserted = select.rows && evaluateQuery(select.rows, testFrame, evaluator);
  if (inserted) conditions.push(insertedRowsAreOthers(inserted));
  const required = opened.filter((_each, index) => !select.from[index]?.optional);
  let truth = all([...conditions, ...required.map((each) => each.truth)]);
  const isCorrelated = scope.isCorrelated === true;
  const outputs = (ignoresOutputs ? [] : select.outputs).map(([name, value]): [string, Value] => [
    name,
    evaluate(value, within(frame, outputLog), evaluator),
  ]);

  const reaches = isOpen(truth);
  absorb(frame.log, testLog, false);
  absorb(frame.log, sourceLog, reaches && !ignoresOutputs);
  if (!fails(truth)) absorb(frame.log, outputLog, reaches);
  if (reaches && !frame.log.isDoubtful) {
    const touches = opened.flatMap((each) => each.touches);
    const reads = outputs.some(([, value]) => !is(value, null))
      ? touches.filter(({ command }) => command === 'select')
      : [];
    absorb(frame.log, { reads, writes: touches.filter(({ command }) => command !== 'select') }, true);
  }
  if (select.write && !reaches && !frame.log.isDoubtful) noteOwnWrites(select, opened, inserted, frame, evaluator);
  if (outputs.some(([, value]) => value.kind === 'raise') && !fails(truth)) truth = RAISE;
  if (opened.length === 0 || reaches || truth.kind !== 'constant') {
    return {
      truth: is(truth, true) && opened.length > 0 ? { ...MAYBE, ...traitsOf([truth]) } : truth,
      hasOwnRows: false,
      outputs,
      aggregates: select.aggregates,
    };
  }
  return closedResult(
    { truth, hasOwnRows: false, outputs, aggregates: select.aggregates },
    opened,
    isCorrelated,
    evaluator,
    conditions,
  );
}

/** Only a write that depends on nothing but who the caller is counts as unchecked. */
function noteOwnWrites(
  select: Select,
  [target]: Opened[],
  inserted: QueryResult | undefined,
  frame: Frame,
  evaluator: Evaluator,
): void {
  const table = frame.user === evaluator.role ? undefined : evaluator.world.table(target?.row.table ?? '');
  if (!table || !target || !is(target.truth, true)) return;
  const isOwnRow = target.row.userColumn !== undefined && select.where.flatMap(conjunctsOf).length === 1;
  const setFrame = within(frame, emptyLog());
  const sets = isOwnRow ? (select.sets ?? []) : [];
  const ownWrites =
    inserted && is(inserted.truth, true)
      ? ownInserts(table, select, inserted.outputs)
      : ownUpdates(
          table,
          sets.map(([column, value]) => [column, evaluate(value, setFrame, evaluator)]),
        );
  if (ownWrites.length > 0) absorb(frame.log, { reads: [], writes: [], ownWrites }, false);
}

const conjunctsOf = (expr: Expr): Expr[] =>
  'op' in expr && expr.op === 'and' ? expr.args.flatMap(conjunctsOf) : [expr];

/** A row that holds nothing of the caller's can be in anyone's name. */
function insertedRowsAreOthers({ truth, outputs, hasOwnRows }: QueryResult): Value {
  const isOwn =
    hasOwnRows ||
    outputs.some(([, value]) => value.kind === 'self' || value.kind === 'own' || (is(value, null) && value.tie));
  if (isOwn) return constant(false, { tie: 'own' });
  // With nothing in it that the caller chose, it is bookkeeping.
  return outputs.some(([, value]) => value.kind === 'chosen') ? truth : constant(false);
}

/** A query that gives the stranger no one else's rows. Unless it asks about the row being judged, it gives their own. */
function closedResult(
  result: QueryResult,
  opened: Opened[],
  isCorrelated: boolean,
  evaluator: Evaluator,
  conditions: Value[],
): QueryResult {
  const { truth } = result;
  const hasOwnRows =
    truth.tie === 'own' && !isCorrelated && opened.some(({ row }) => evaluator.mayOwnRowsOf(row.table));
  if (hasOwnRows && result.outputs.length > 0) evaluator.noteOwnValue();
  const trusted = opened.flatMap(({ row }) => trustsOf(row, evaluator.world.table(row.table ?? ''), isCorrelated));
  const isOutput = (column: string): boolean =>
    result.outputs.some(([, value]) => value.kind === 'column' && value.name === column);
  const trusts = union(
    truth.trusts,
    trusted.filter(
      ({ use, column }) => use === 'tenant' || ROLE_COLUMN.test(column) || (isOutput(column) && !isCorrelated),
    ),
  );
  const tie = truth.tie === 'own' && !isCorrelated ? 'gated' : truth.tie;
  const outputs = result.outputs.map(([name, value]): [string, Value] => {
    if (!hasOwnRows) return [name, value.kind === 'constant' ? value : constant(null, { tie, trusts })];
    if (value.kind === 'column' && value.name === value.row?.userColumn) return [name, { kind: 'self' }];
    return [name, value.flaw || value.kind === 'constant' ? value : { kind: 'own', trusts }];
  });
  // A test of their own metadata, or of a column against itself, is one that their own rows pass.
  const flaw = hasOwnRows ? conditions.find((condition) => isOpen(condition) && condition.flaw)?.flaw : undefined;
  return {
    ...result,
    outputs,
    membership: hasOwnRows ? membershipIn(opened, conditions, evaluator) : undefined,
    hasOwnRows: hasOwnRows && !flaw,
    truth: flaw ? { ...MAYBE, flaw } : constant(false, { tie, trusts }),
  };
}

/** Whether a query asks just that the caller belong to some tenant, or have some standing in their own. */
function membershipIn([first, ...others]: Opened[], conditions: Value[], evaluator: Evaluator): Value | undefined {
  const row = others.length === 0 && first?.row.userColumn !== undefined ? first.row : undefined;
  const table =
    row && (row.isOfOwnTenant || conditions.length === 1) ? evaluator.world.table(row.table ?? '') : undefined;
  const column = table && tenantColumnOf(table);
  if (!table || column === undefined || column === row?.userColumn || !evaluator.isMember()) return undefined;
  return { ...MAYBE, flaw: { kind: 'membership', column, table: table.id } };
}

const ROLE_COLUMN =
  /role|admin|permission|staff|super|level|tier|plan|moderator|is_owner|approved|verified|(^|_)type$/i;

/** The columns of the caller's own row that were read. Found by a unique key, the row cannot be made to be another. */
function trustsOf({ userColumn, used }: Row, table: Table | undefined, isCorrelated: boolean): Trust[] {
  if (!table || userColumn === undefined) return [];
  const isUnique = (column: string): boolean =>
    table.constraints.some(
      ({ type, columns }) => (type === 'primary_key' || type === 'unique') && columns.join() === column,
    );
  const others = [...used].filter(([column]) => column !== userColumn && column !== '*');
  if (others.some(([column]) => isUnique(column))) return [];
  return others.map(([column, use]) =>
    trust({
      table: table.id,
      column,
      userColumn,
      use: isCorrelated && use === 'role' && !ROLE_COLUMN.test(column) && /_id$/.test(column) ? 'tenant' : use,
    }),
  );
}

export const existenceOf = ({ truth, aggregates, membership }: QueryResult): Value =>
  aggregates && truth.kind !== 'raise'
    ? TRUE
    : (membership ?? (is(truth, null) ? { ...truth, ...constant(false) } : truth));

export function scalarOf({ truth, outputs, hasOwnRows, aggregates, membership }: QueryResult, index = 0): Value {
  const [name, value = DATA] = outputs[index] ?? (outputs[0]?.[0] === '*' ? outputs[0] : []);
  if (truth.kind === 'raise' || truth.kind === 'unknown') return truth;
  if (!fails(truth))
    return truth.flaw ? { ...value, flaw: truth.flaw } : value.kind === 'data' && aggregates ? DATA : value;
  // Like EXISTS, a count asks about standing, and the stranger has none.
  if (aggregates && name === 'count')
    return membership ? { ...DATA, flaw: membership.flaw } : constant(0, traitsOf([truth]));
  if (hasOwnRows) return value.kind === 'constant' ? { kind: 'own', trusts: truth.trusts } : value;
  // What other aggregates make of no rows depends on what is round them.
  if (aggregates) return truth.tie ? { kind: 'own', trusts: truth.trusts } : UNKNOWN;
  return constant(null, traitsOf([truth]));
}

export function listOf(result: QueryResult): Value {
  const { truth, hasOwnRows, outputs } = result;
  if (truth.kind === 'raise' || truth.kind === 'unknown') return truth;
  if (fails(truth) && !hasOwnRows) return { kind: 'list', items: [], ...traitsOf([truth]) };
  const item =
    outputs.length > 1
      ? derived(
          outputs.map(([, value]) => value),
          false,
        )
      : scalarOf(result);
  return item.kind === 'list' ? item : { kind: 'list', items: [item] };
}
