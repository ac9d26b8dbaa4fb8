// A policy trusts facts: a membership, an invitation, a column of a profile, a token. This finds the facts that a
// caller can make, and adds each to their world, until no action makes a new one.

import type { Routine, Table } from '@sbtools/schema';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { TableRow, Write } from '../evaluate/frame.js';
import { readsIn } from '../evaluate/value.js';
import { and, FALSE, type Formula, holds, or, unless, withinBudget } from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import { type Variable, variable } from '../logic/term.js';
import {
  type Action,
  accountTriggerOf,
  accountTriggers,
  callDirectly,
  insertDirectly,
  type Result,
  updateDirectly,
} from './actions.js';
import { assuming, certainly, type OrdinaryUser } from './assumptions.js';
import { BUDGET } from './budget.js';
import { tablesWrittenBy } from './entry-points.js';
import { type FactRow, factRowsOf } from './fact-rows.js';
import { viewReads } from './view-reads.js';

export interface Step {
  /** True in the ways that take this step. */
  taken: Variable;
  action: Action;
  /** The row that it leaves for later steps to rely on. A read leaves none. */
  write?: Write;
  /** All that has to hold for it, the caller's own choices included. */
  condition: Formula;
}

export interface FactSearch {
  evaluator: Evaluator;
  user: OrdinaryUser;
  entryPoints: readonly Routine[];
  signUp: readonly Result[];
  /** Whether a row there can matter. */
  isRelevant(table: Table): boolean;
  /** The part of a write's condition under which it leaves a row unlike any that the world has. */
  noveltyOf(write: Write, when: Formula, action: Action): Formula;
}

/** Each round allows one more step before the one that does the harm. */
const MAX_ROUNDS = 3;
const MAX_FACTS_PER_TABLE = 6;

/** It can be made whatever state the victim's rows are in. */
const isUnconditional = (when: Formula): boolean => assuming(when, { victim: 'always', unknown: 'always' }) !== FALSE;

export function findSteps(search: FactSearch): Step[] {
  const { evaluator, user } = search;
  const steps: Step[] = [];
  const known = new Map<Table, (FactRow & { kind: Action['kind']; name: string })[]>();
  const learned = new Set<string>();
  let round = 0;
  const seen = new Set<Result>();
  /** The rows that a direct update has left, which another would add nothing to. */
  const updated = new Set<unknown>();

  const novelRows = ({ action, writes }: Result): FactRow[] =>
    writes.flatMap((write) => {
      const novel =
        write.after && search.isRelevant(write.table)
          ? search.noveltyOf(write, user.assume(write.when), action)
          : FALSE;
      return (isPossible(novel) ? factRowsOf({ ...write, when: novel }, evaluator) : []).flatMap((row) => {
        const isCovered = (known.get(write.table) ?? []).some(
          (each) =>
            each.key === row.key &&
            // In the first round each command is kept, since each is a flaw of its own.
            (round > 0 || (each.fact.command === write.command && each.kind === action.kind)) &&
            each.limits.every((limit) => row.limits.includes(limit)) &&
            (round > 0
              ? isUnconditional(each.fact.when) || each.name === nameOf(action)
              : isUnconditional(each.fact.when)),
        );
        return isCovered || (known.get(write.table)?.length ?? 0) >= MAX_FACTS_PER_TABLE ? [] : row;
      });
    });

  function consider(name: string, make: () => Result, found: Step[]): void {
    if (evaluator.world.tooComplex.has(name)) return;
    const isDone = withinBudget(BUDGET, () => {
      const probe = make();
      if (seen.has(probe)) return true;
      seen.add(probe);
      const rows = novelRows(probe);
      const result =
        rows.length > 0 && probe.action.kind === 'call' ? callDirectly(probe.action.routine, evaluator, true) : probe;
      for (const row of result === probe ? rows : novelRows(result)) {
        const { fact, condition } = row;
        const earlier = known.get(fact.table) ?? [];
        if (
          earlier.some(
            (each) =>
              each.name === nameOf(result.action) && each.key === row.key && each.limits.join() === row.limits.join(),
          )
        )
          continue;
        known.set(fact.table, [...earlier, { ...row, kind: result.action.kind, name: nameOf(result.action) }]);
        found.push(stepOf(result.action, condition, fact));
      }
      return true;
    });
    if (!isDone) evaluator.world.tooComplex.add(name);
  }

  const tables = evaluator.index.tables.filter(
    (table) => search.isRelevant(table) && evaluator.isSubjectTo(table, evaluator.role),
  );
  const routines = search.entryPoints.filter(
    (routine) => routine.volatility === 'volatile' && tablesWrittenBy(routine, evaluator.world).some(search.isRelevant),
  );
  const accounts =
    evaluator.persona === 'anonymous'
      ? []
      : [
          ...search.signUp,
          ...(evaluator.world.attempt(accountTriggerOf(evaluator.world), () => accountTriggers('update', evaluator)) ??
            []),
        ];
  for (; round < MAX_ROUNDS; round++) {
    const found: Step[] = [];
    for (const result of accounts) consider(nameOf(result.action), () => result, found);
    for (const table of tables) {
      const policiesFor = (command: 'insert' | 'update') =>
        evaluator.index.policiesFor(table.id, evaluator.role, command).filter(({ permissive }) => permissive);
      for (const policy of policiesFor('insert'))
        consider(policy.id, () => insertDirectly(table, policy, evaluator), found);
      const rows =
        round === 0
          ? evaluator.initialRows(table)
          : evaluator.rowsOf(table).filter(({ party, row }) => party === 'new' && !updated.has(row));
      for (const policy of policiesFor('update'))
        for (const row of [...rows, ...(round > 0 ? evaluator.initialRows(table) : [])])
          if (row.party !== 'victim' || evaluator.persona === 'member')
            for (const columns of columnGroups(table, row, evaluator))
              consider(policy.id, () => updateDirectly(table, row, policy, evaluator, columns), found);
    }
    for (const routine of routines) consider(routine.id, () => callDirectly(routine, evaluator), found);
    const secrets = evaluator.persona === 'member' ? [] : learnSecrets(search, learned);
    for (const { taken, action, write } of found) {
      if (!write) continue;
      evaluator.addFact({ ...write, when: and(holds(taken), write.when) });
      if (action.kind === 'write' && write.command === 'update') updated.add(write.after);
    }
    steps.push(...secrets, ...found);
    if (found.length + secrets.length === 0) break;
  }
  return steps;
}

const MAX_COLUMNS_AT_ONCE = 4;

/** The caller's own rows may hold anything already, unless they describe the caller. */
function columnGroups(table: Table, { party }: TableRow, { world: { ownership }, persona }: Evaluator): string[][] {
  const isFree =
    party === 'caller' &&
    (persona === 'member'
      ? !ownership.shapeOf(table).isMembership && !ownership.isBelievedAlone(table)
      : !(ownership.shapeOf(table).describesCaller && ownership.isBelievedAlone(table)));
  const columns = isFree || party === 'victim' ? [] : ownership.queriedAttributesOf(table);
  return columns.length > MAX_COLUMNS_AT_ONCE ? columns.map((column) => [column]) : [columns];
}

const stepOf = (action: Action, condition: Formula, write?: Write): Step => ({
  taken: variable({ provenance: 'step' }),
  action,
  condition,
  write,
});

function nameOf(action: Action): string {
  if (action.kind === 'write') return `${action.command} ${action.policy?.id}`;
  return action.kind === 'read' ? `read ${action.table.id}.${action.column}` : `${action.kind} ${action.routine.id}`;
}

/** The victim's secrets that some code takes as proof, and that a table, a view or a function gives away. */
function learnSecrets({ evaluator, user, entryPoints }: FactSearch, learned: Set<string>): Step[] {
  const { index, world, privileges } = evaluator;
  const { ownership } = world;
  const secrets = index.graph.tables.flatMap((table) =>
    ownership.usage
      .columnsOf(table)
      .filter(
        ({ name, meetsInput }) =>
          meetsInput && ownership.secrecyOf(table, name) && !ownership.shapeOf(table).links.has(name),
      )
      .map(({ name }) => ({ table, column: name })),
  );
  return secrets.flatMap(({ table, column }) => {
    const givenBy = (reads: ReturnType<typeof readsIn>): Formula =>
      reads.reduce(
        (when, read) => (read.table === table && [column, '*'].includes(read.column) ? or(when, read.when) : when),
        FALSE,
      );
    const mayRead = privileges.onRelation(table, 'select')?.columns?.includes(column) ?? true;
    const ways: [through: string | undefined, when: () => Formula][] = [
      [undefined, () => (mayRead ? evaluator.reaches(table, 'select') : FALSE)],
      ...index.graph.views
        .filter((view) => view.definition.includes(table.name))
        .map((view): (typeof ways)[number] => [view.id, () => givenBy(viewReads(view, evaluator))]),
      ...entryPoints
        .filter(
          (routine) =>
            !world.tooComplex.has(routine.id) &&
            routine.returns !== 'boolean' &&
            routine.returns !== 'void' &&
            routine.body.includes(table.name),
        )
        .map((routine): (typeof ways)[number] => [
          routine.id,
          () => {
            if (givenBy(readsIn(callDirectly(routine, evaluator).value)) === FALSE) return FALSE;
            const { value, effects } = callDirectly(routine, evaluator, true);
            return unless(givenBy(readsIn(value)), effects.raised);
          },
        ]),
    ];
    return ways.flatMap(([through, find]) => {
      const action = { kind: 'read', table, column, through } as const;
      if (learned.has(nameOf(action))) return [];
      const when = world.attempt(through ?? table.id, () => {
        const ordinary = user.assume(find());
        return isPossible(certainly(ordinary)) ? certainly(ordinary) : undefined;
      });
      if (!when) return [];
      const step = stepOf(action, when);
      learned.add(nameOf(action));
      evaluator.addSecret(table, column, and(holds(step.taken), when));
      return [step];
    });
  });
}
