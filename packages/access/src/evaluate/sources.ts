import type { Table, View } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import type { Source } from '@sbtools/sql/code';
import type { Evaluator } from './evaluator.js';
import { evaluate } from './expressions.js';
import { absorb, type Frame, type Touch, topFrame } from './frame.js';
import { derived } from './operators.js';
import { evaluateQuery, type QueryResult } from './queries.js';
import { constant, FALSE, is, MAYBE, type Row, TRUE, traitsOf, UNKNOWN, type Value } from './value.js';

export interface Opened {
  row: Row;
  /** Whether it lets through a row of someone else's. */
  truth: Value;
  /** What using it would reach with rights that are not the caller's. */
  touches: Touch[];
}

const columnMaps = new WeakMap<object, Map<string, undefined>>();

export function rowOf(relation: Table | View, alias = relation.name): Row {
  const columns = columnMaps.get(relation) ?? new Map(relation.columns.map(({ name }) => [name, undefined]));
  columnMaps.set(relation, columns);
  const isKnown = columns.size > 0 && !('columnsUnknown' in relation && relation.columnsUnknown);
  return { alias, table: relation.id, columns: isKnown ? columns : undefined, used: new Map() };
}

function fromResult(alias: string, { truth, outputs, hasOwnRows, aggregates }: QueryResult): Opened {
  const star = outputs.find(([name]) => name === '*')?.[1];
  const row: Row = {
    alias,
    columns: star ? undefined : new Map(outputs),
    rest: star?.kind === 'column' ? undefined : star,
    used: new Map(),
  };
  return { row, truth: hasOwnRows ? { ...truth, tie: 'own' } : aggregates ? TRUE : truth, touches: [] };
}

export function openSource(source: Source, command: Command, frame: Frame, evaluator: Evaluator): Opened {
  const { alias, table: name = '', schema } = source;
  const unknown: Row = { alias, used: new Map() };
  if (source.query) return fromResult(alias, evaluateQuery(source.query, frame, evaluator));
  if (source.call) return fromCall(unknown, evaluate(source.call, frame, evaluator));
  const named = schema === undefined ? frame.scopes[0]?.withQueries.get(name) : undefined;
  if (named) {
    const { result, log } = named();
    absorb(frame.log, log, true);
    return fromResult(alias, result);
  }

  const relation = evaluator.world.find({ name, schema }, frame.searchPath);
  if (!relation) {
    if ((schema ?? 'public') === 'public' && !/^(pg|te?mp)_/.test(name))
      frame.log.fault ??= `there is no table ${name}`;
    const isSecret = schema === 'vault' && frame.user !== evaluator.caller.role;
    return { row: unknown, truth: MAYBE, touches: isSecret ? [{ table: `vault.${name}`, command }] : [] };
  }
  const isOwnRights = frame.user === evaluator.caller.role;
  if (isOwnRights && !evaluator.privileges.onRelation(relation, command, { isBound: !frame.looksUpNames }))
    return { row: rowOf(relation, alias), truth: FALSE, touches: [] };
  if ('definition' in relation && !relation.materialized) return openView(relation, alias, frame, evaluator);
  const row = rowOf(relation, alias);
  const isBound =
    'rlsEnabled' in relation &&
    evaluator.world.privilegesOf(frame.user).isSubjectTo(relation) &&
    frame.user !== evaluator.world.graph.migrationRole;
  if (isBound) return { row, truth: evaluator.policyTruth(relation, command, frame.user), touches: [] };
  const isBorrowed = !isOwnRights && (command !== 'insert' || namesOthers(relation));
  return { row, truth: TRUE, touches: isBorrowed ? [{ table: relation.id, command }] : [] };
}

/** A new row that points at no one, such as a new organization, touches nothing of anyone else's. */
const namesOthers = (relation: Table | View): boolean =>
  relation.columns.some(({ name }) => /._?id$|_by$/i.test(name)) ||
  ('constraints' in relation && relation.constraints.some(({ references }) => references));

/** A function in FROM gives no row where it gives NULL. */
function fromCall(row: Row, result: Value): Opened {
  const value =
    result.kind === 'list'
      ? result.items.length > 0
        ? derived(result.items, false)
        : constant(null, traitsOf([result]))
      : result;
  const isPersonal = value.kind === 'own' || value.kind === 'self';
  const truth =
    value.kind === 'unknown' || value.kind === 'raise'
      ? value
      : isPersonal || is(value, null)
        ? constant(false, { ...traitsOf([value]), tie: value.tie ?? 'own' })
        : TRUE;
  return { row: { ...row, rest: value.kind === 'column' ? undefined : value }, truth, touches: [] };
}

/** A view reads its tables with its owner's rights, unless it is `security_invoker`. */
export function openView(view: View, alias: string, frame: Frame, evaluator: Evaluator): Opened {
  const { invoker = frame.user } = frame;
  const user = view.options?.security_invoker === 'true' ? invoker : evaluator.ownerOf(view);
  const query = evaluator.world.reader.query(view.definition);
  const result =
    query &&
    evaluator.following(view, undefined, () =>
      evaluateQuery(query, { ...topFrame(user), invoker, log: frame.log }, evaluator),
    );
  if (!result) return { row: rowOf(view, alias), truth: UNKNOWN, touches: [] };
  const opened = fromResult(alias, result);
  return result.hasOwnRows ? opened : { ...opened, row: rowOf(view, alias) };
}
