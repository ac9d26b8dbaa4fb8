import type { Policy, Table } from '@sbtools/schema';
import type { Expr } from '@sbtools/sql/code';
import { referencesOf } from '@sbtools/sql/code';
import { wordsOf } from '@sbtools/sql/effects';
import { test } from '../evaluate/expressions.js';
import { Effects, topFrame } from '../evaluate/frame.js';
import type { Row } from '../evaluate/value.js';
import type { World } from '../evaluate/world.js';
import { type Atom, atomsOf, FALSE, type Formula, substitute, TRUE, unless } from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import { isLiteralKey, isNullKey } from '../logic/term.js';
import type { Link } from '../ownership/ownership.js';
import { assuming, withValue } from '../search/assumptions.js';
import type { Stranger } from '../stranger.js';
import { type Exposure, harmOf } from './exposure.js';
import type { Goal } from './goals.js';
import type { Opening } from './openings.js';
import { isAboutVictim, startsEmpty, whenBlank, whenDefault } from './victim-state.js';
import { describeGoal } from './wording.js';

export interface PolicyExposure extends Exposure {
  /**
   * Which rows: `every` one, those in which optional columns are `empty`, those that are `unmarked` by some flag or
   * state, or only those that are `marked`, as published rows are.
   */
  extent: 'every' | 'empty' | 'unmarked' | 'marked';
  /** The columns that the extent depends on. */
  tested: string[];
  /** A bare name in a subquery binds to the subquery's own table. */
  misbound?: { table: string; column: string };
  /** For a read: a policy that limits the table to its owners, which this one makes pointless. It may be this one. */
  overrides?: { policy: string; by: 'user' | 'tenant'; isOnlyForReads: boolean; isSame: boolean };
  /** For a read: an OR without brackets escapes the test of the owner. */
  escapesBrackets?: boolean;
  /** For files: the buckets that it names, or none if it holds in all, and the folders that it is limited to. */
  buckets?: string[];
  folders?: string[];
}

export function policyExposureOf(
  goal: Goal,
  { cause, when, model, setting }: Opening,
  stranger: Stranger,
): PolicyExposure {
  const { evaluator, world } = stranger;
  const { table, command } = goal;
  const policy = goal.through as Policy;
  const misbound = evaluator.clause(
    policy,
    command === 'insert' ? 'check' : 'using',
    world.victimRow(table).row,
  ).misbound;
  // What the caller writes is up to them.
  const rows = assuming(when, { input: 'ever' });
  const atoms = atomsOf(rows);
  const isRead = command === 'select' && cause === 'anyone' && world.isOwned(table);
  return {
    ...harmOf(goal),
    role: evaluator.role,
    cause,
    setting,
    step: describeGoal(goal, model, world),
    extent: extentOf(table.schema === 'storage' ? rows : withoutFixedIds(rows), world),
    tested: [...new Set(atoms.filter(isAboutVictim).flatMap(({ variable }) => variable.column ?? []))],
    misbound: misbound && { table: misbound.table.id, column: misbound.column },
    overrides: isRead ? overriddenBy(policy, table, stranger) : undefined,
    escapesBrackets: isRead && escapesBrackets(policy, table, stranger),
    ...(table.id === 'storage.objects' && filesOf(when)),
  };
}

/** A policy that spells out one row's id opens just that row. */
const withoutFixedIds = (rows: Formula): Formula =>
  substitute(rows, ({ variable }) =>
    variable.parent?.side === 'victim' && !variable.side && variable.label !== undefined ? FALSE : undefined,
  );

function extentOf(rows: Formula, world: World): PolicyExposure['extent'] {
  const isNullTest = ({ test, variable }: Atom): boolean => test.kind === 'is' && isNullKey(test.key) && !variable.side;
  if (
    isPossible(
      substitute(rows, (atom) => (isAboutVictim(atom) || atom.variable.provenance === 'stored' ? 'always' : undefined)),
    )
  )
    return 'every';
  if (!isPossible(whenBlank(rows, world)) || !isPossible(whenDefault(rows, world))) return 'marked';
  return isPossible(
    substitute(rows, (atom) =>
      isAboutVictim(atom)
        ? isNullTest(atom) && !atom.variable.isBoolean
          ? startsEmpty(atom.variable, world)
            ? TRUE
            : FALSE
          : 'always'
        : undefined,
    ),
  )
    ? 'empty'
    : 'unmarked';
}

function filesOf(when: Formula): Pick<PolicyExposure, 'buckets' | 'folders'> {
  const atoms = atomsOf(when);
  const isBucket = ({ variable }: Atom): boolean => variable.column === 'bucket_id' && variable.label !== 'changes';
  const inBucket = (key: string): boolean =>
    isPossible(
      substitute(when, (atom) =>
        isBucket(atom) && atom.test.kind === 'is' ? withValue(atom, atom.variable, key) : undefined,
      ),
    );
  const named = atoms.flatMap((atom) =>
    isBucket(atom) && atom.test.kind === 'is' && isLiteralKey(atom.test.key) ? atom.test.key : [],
  );
  const folders = atoms.filter(({ variable }) => variable.parent?.side === 'victim' && variable.label !== undefined);
  const needsFolder = !isPossible(substitute(when, (atom) => (folders.includes(atom) ? FALSE : undefined)));
  return {
    buckets: inBucket('\0') ? undefined : [...new Set(named)].filter(inBucket),
    folders: needsFolder ? folders.map(({ variable }) => variable.label ?? '') : undefined,
  };
}

const disjunctsOf = (expr: Expr | undefined): Expr[] =>
  expr && 'op' in expr && expr.op === 'or' ? expr.args.flatMap(disjunctsOf) : expr ? [expr] : [];

function passes(expr: Expr, { table: alias }: Policy, row: Row, { evaluator }: Stranger): Formula {
  return test(expr, topFrame(evaluator, new Effects(), evaluator.role, [{ alias, row }]), TRUE).yes;
}

/** Whether the condition tells the caller's rows, or their tenant's, from the victim's. */
function scopeOf(expr: Expr, policy: Policy, table: Table, stranger: Stranger): 'user' | 'tenant' | undefined {
  const { world, user } = stranger;
  const { links, users } = world.ownership.shapeOf(table);
  const forVictim = passes(expr, policy, world.victimRow(table).row, stranger);
  const opens = (own: readonly Link[]): boolean =>
    own.length > 0 && user.can(unless(passes(expr, policy, world.mixedRow(table, own), stranger), forVictim));
  const others = [...links.values()].filter((link) => !users.includes(link));
  return opens(others) ? 'tenant' : opens(users) ? 'user' : undefined;
}

function overriddenBy(policy: Policy, table: Table, stranger: Stranger): PolicyExposure['overrides'] {
  const { index } = stranger.evaluator;
  const found = index.policiesFor(table.id, stranger.evaluator.role, 'select').flatMap((each) => {
    const parts = each.permissive && each.using !== undefined ? disjunctsOf(index.reader.expression(each.using)) : [];
    return parts.flatMap((part) => {
      const by = scopeOf(part, each, table, stranger);
      return by
        ? {
            policy: each.name,
            by,
            isOnlyForReads: each.command === 'SELECT' || each === policy,
            isSame: each === policy,
          }
        : [];
    });
  });
  const weight = ({ by, isOnlyForReads }: (typeof found)[number]): number =>
    Number(isOnlyForReads) * 2 + Number(by === 'tenant');
  return found.sort((left, right) => weight(right) - weight(left))[0];
}

/** `owner = me AND state = 'a' OR state = 'b'`, where the two states were meant to share the test of the owner. */
function escapesBrackets(policy: Policy, table: Table, stranger: Stranger): boolean {
  let depth = 0;
  const outermost = wordsOf(policy.using ?? '').filter((word) => {
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
    return depth === 0;
  });
  if (!outermost.includes('and') || !outermost.includes('or')) return false;
  const parts = disjunctsOf(stranger.evaluator.index.reader.expression(policy.using ?? ''));
  const { links } = stranger.world.ownership.shapeOf(table);
  const testedBy = (part: Expr): string[] => referencesOf(part).columns.filter((column) => !links.has(column));
  const scoped = parts.filter((part) => 'op' in part && part.op === 'and' && scopeOf(part, policy, table, stranger));
  const open = parts.filter((part) =>
    stranger.user.can(passes(part, policy, stranger.world.victimRow(table).row, stranger)),
  );
  return open.some((part) =>
    scoped.some(
      (each) =>
        parts.indexOf(part) > parts.indexOf(each) && testedBy(each).some((column) => testedBy(part).includes(column)),
    ),
  );
}
