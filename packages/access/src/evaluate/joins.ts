import type { Expr, Select, Source } from '@sbtools/sql/code';

import { and, FALSE, type Formula, not, or, TRUE } from '../logic/formula.js';
import { equals } from './compare.js';
import type { Binding, Frame, GuardedRow, Match, Scope } from './frame.js';
import { isNoise } from './noise.js';
import { test } from './recursion.js';
import { openSource, relationOf } from './sources.js';
import { NULL } from './value.js';

function pathsIn(node: unknown, paths: string[][] = []): string[][] {
  if (typeof node !== 'object' || node === null) return paths;
  if ('path' in node) paths.push(node.path as string[]);
  else for (const child of Array.isArray(node) ? node : Object.values(node)) pathsIn(child, paths);
  return paths;
}

const plans = new WeakMap<Select, Expr[][]>();

/** For each source, the conditions that can be tested once it is bound. Testing early keeps a join small. */
function planOf(select: Select, frame: Frame): Expr[][] {
  const { from, where } = select;
  if (from.length < 2) return [where];
  const known = plans.get(select);
  if (known) return known;
  const columns = from
    .map((source) => relationOf(source, frame))
    .map((relation) => (relation && !relation.columnsUnknown ? relation.columns : undefined));
  const placeOf = (path: string[]): number =>
    path.length > 1
      ? from.findIndex(({ alias }) => alias === path.at(-2))
      : from.findLastIndex(
          ({ alias }, at) => alias === path[0] || (columns[at]?.some(({ name }) => name === path[0]) ?? true),
        );
  const plan = from.map((): Expr[] => []);
  for (const condition of where) plan[Math.max(0, ...pathsIn(condition).map(placeOf))]?.push(condition);
  plans.set(select, plan);
  return plan;
}

function passing(conditions: readonly Expr[] = [], start: Formula, frame: Frame, when: Formula): Formula {
  let passes = start;
  for (const condition of conditions) {
    const reached = and(when, passes);
    if (reached === FALSE) return FALSE;
    const { yes } = test(condition, frame, reached);
    passes = and(passes, frame.listsRows && isNoise(yes, true) ? TRUE : yes);
  }
  return and(when, passes) === FALSE ? FALSE : passes;
}

/** USING and NATURAL, between the newest binding and those before it. */
function sameNames({ using }: Source, bindings: readonly Binding[], { evaluator }: Frame): Formula {
  const row = using && bindings.at(-1)?.row;
  if (!row) return TRUE;
  return (using.length > 0 ? using : row.columns).reduce((passes, column) => {
    const other = bindings.slice(0, -1).find((each) => each.row.columns.includes(column));
    return other ? and(passes, equals(other.row.get(column), row.get(column), evaluator).yes) : passes;
  }, TRUE);
}

/** The combinations of rows that pass a query's conditions. `targets` take the place of its first source's rows. */
export function join(select: Select, frame: Frame, when: Formula, targets?: readonly GuardedRow[]): Match[] {
  const { bindings } = frame.scope as Scope;
  const plan = planOf(select, frame);
  const matches: Match[] = [];
  const extend = (at: number, start: Formula): void => {
    const passes = passing(plan[at - 1], start, frame, when);
    const source = select.from[at];
    if (passes === FALSE) return;
    if (!source) {
      matches.push({ when: passes, bindings: [...bindings] });
      return;
    }
    const rows = (at === 0 && targets) || openSource(source, frame, and(when, passes));
    let found = FALSE;
    for (const { row, when: isThere } of rows) {
      bindings.push({ alias: source.alias, row, source });
      const joined = passing(source.on, and(and(passes, isThere), sameNames(source, bindings, frame)), frame, when);
      if (source.optional) found = or(found, joined);
      extend(at + 1, joined);
      bindings.pop();
    }
    if (!source.optional) return;
    const columns = rows[0]?.row.columns ?? relationOf(source, frame)?.columns.map(({ name }) => name) ?? [];
    bindings.push({ alias: source.alias, row: { columns, get: () => NULL } });
    extend(at + 1, and(passes, not(found)));
    bindings.pop();
  };
  extend(0, select.from.length > 0 ? TRUE : passing(select.where, TRUE, frame, when));
  return matches;
}
