import type { Query, Select, Source } from '@sbtools/sql/code';
import type { Evaluator } from './evaluator.js';
import { evaluate } from './expressions.js';
import { absorb, emptyLog, type Frame, type Log, type Scope, within } from './frame.js';
import { derived } from './operators.js';
import { closedResult, membershipIn } from './own-rows.js';
import { noteOwnWrites } from './own-writes.js';
import { openSource } from './sources.js';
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
  TRUE,
  traitsOf,
  UNKNOWN,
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
  const withQueries = query.with ? namedQueries(query.with, outer, evaluator) : outer.scopes[0]?.withQueries;
  const scope: Scope = { rows: [], withQueries: withQueries ?? new Map() };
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

/** The WITH queries in sight, with those of this clause. */
function namedQueries(clause: NonNullable<Query['with']>, outer: Frame, evaluator: Evaluator): Scope['withQueries'] {
  const withQueries = new Map(outer.scopes[0]?.withQueries);
  for (const [name, each] of clause) {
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
  return withQueries;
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
  const conditions = select.where.map((condition) => evaluate(condition, testFrame, evaluator));
  const inserted = select.rows && evaluateQuery(select.rows, testFrame, evaluator);
  if (inserted) conditions.push(insertedRowsAreOthers(inserted));
  const required = opened.filter((_each, index) => !select.from[index]?.optional);
  let truth = all([...conditions, ...required.map((each) => each.truth)]);
  const isCorrelated = scope.isCorrelated === true;
  // A table that no condition mentions gives all its rows to whoever has a membership in the other.
  const isLoose = ({ table, joined, optional }: Source, index: number): boolean =>
    table !== undefined && !joined && !optional && opened[index]?.row.used.size === 0;
  if (truth.tie === 'own' && !isCorrelated && opened.length === 2 && select.from.some(isLoose)) {
    const mentioned = opened.filter(({ row }) => row.used.size > 0);
    const limits = conditions.filter((condition) => !is(condition, true));
    truth = membershipIn(mentioned, limits, evaluator) ?? truth;
  }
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
  if (select.write && !reaches && !frame.log.isDoubtful) noteOwnWrites(select, opened[0], inserted, frame, evaluator);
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

/** A row that holds nothing of the caller's can be in anyone's name. */
function insertedRowsAreOthers({ truth, outputs, hasOwnRows }: QueryResult): Value {
  const isOwn =
    hasOwnRows ||
    outputs.some(([, value]) => value.kind === 'self' || value.kind === 'own' || (is(value, null) && value.tie));
  if (isOwn) return constant(false, { tie: 'own' });
  // With nothing in it that the caller chose, it is bookkeeping.
  return outputs.some(([, value]) => value.kind === 'chosen') ? truth : constant(false);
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
