// Whether a written row ends up in what is someone else's.

import type { Table } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import { isSide } from '../evaluate/compare.js';
import type { Write } from '../evaluate/frame.js';
import type { Row, Value } from '../evaluate/value.js';
import { and, any, FALSE, type Formula, unless } from '../logic/formula.js';
import type { Link } from '../ownership/ownership.js';
import { keysOf } from '../schema-index.js';
import { insertDirectly } from '../search/actions.js';
import { defaultOf, withoutSteps } from '../search/assumptions.js';
import { isPinned, namesSide } from '../search/novelty.js';
import type { Stranger } from '../stranger.js';
import { whenUnpublished } from './victim-state.js';

export interface Placement {
  /** The row is wholly in another user's name, or is under a tenant or parent that is another's. */
  kind: 'forged' | 'planted';
  link: Link;
  write: Write;
  when: Formula;
  /** It may be meant, as when strangers write to a business. */
  isDoubtful: boolean;
}

export function placementsOf(write: Write, stranger: Stranger): Placement[] {
  const { table, before, after } = write;
  if (!after || before?.party === 'victim' || table.schema === 'realtime') return [];
  const { parents } = stranger.world.ownership.shapeOf(table);
  return [forgery(write, stranger), ...parents.map((link) => planting(write, link, stranger))].flatMap((each) =>
    each && each.when !== FALSE ? each : [],
  );
}

function forgery(write: Write, { evaluator, world }: Stranger): Placement | undefined {
  const { table, after, before, when, bypassesPolicies } = write;
  const { users, parents } = world.ownership.shapeOf(table);
  const link = users.find(({ isCompared }) => isCompared) ?? users.find(({ isNullable }) => !isNullable) ?? users[0];
  // A function that hands a row over is a transfer. A policy does so by mistake, if its check holds for anyone's row.
  if (!link || !after || table.schema === 'storage' || (before && bypassesPolicies)) return undefined;
  const isLoose = before ? evaluator.admits(table, 'update', 'check', world.victimRow(table).row) : when;
  const isTied = namesSide(
    after,
    [...users, ...parents].filter((each) => each.isCompared || !each.isNullable),
    'caller',
    evaluator,
  );
  const forged = unless(and(and(when, isLoose), isSide(after.get(link.column), 'victim', evaluator)), isTied);
  return { kind: 'forged', link, write, when: forged, isDoubtful: link.isNullable && !link.isCompared };
}

/** Whether having the caller's id in these columns gives them a row that is otherwise the victim's. */
export function confers(
  table: Table,
  links: readonly Link[],
  commands: readonly Command[],
  { evaluator, world, user }: Stranger,
): boolean {
  const row = world.mixedRow(table, links);
  return commands.some((command) =>
    user.can(unless(evaluator.reaches(table, command, row), withoutSteps(evaluator.reaches(table, command)))),
  );
}

function planting(write: Write, link: Link, stranger: Stranger): Placement | undefined {
  const { table, after, before } = write;
  const { evaluator, world, user } = stranger;
  const when = after ? and(write.when, isSide(after.get(link.column), 'victim', evaluator)) : FALSE;
  if (table.id === 'storage.objects')
    return link.column === 'name' && !before ? upload(write, link, when, stranger) : undefined;
  // A row that the parent's owner never gets, such as a bookmark, is not put into anything of theirs.
  if (user.assume(when) === FALSE || !confers(table, [link], ['select', 'update', 'delete'], stranger))
    return undefined;
  const found = { kind: 'planted', link, write, when, isDoubtful: false } as const;
  if (before && !write.bypassesPolicies && refusesOnInsert(table, link, stranger)) return found;
  if (isRequest(write, link, when, stranger)) return undefined;
  const { users } = world.ownership.shapeOf(table);
  const parent = link.target?.table;
  const isSeen = parent ? withoutSteps(user.assume(evaluator.reaches(parent, 'select'))) : FALSE;
  if (!user.can(isSeen)) return { ...found, isDoubtful: users.length === 0 && evaluator.persona === 'anonymous' };
  // Under a parent that anyone can see, reviews and bookings are meant. Rows that only the parent's owner runs are not.
  if (
    confers(table, [link], ['update'], stranger) &&
    !confers(table, users, ['select', 'update', 'delete'], stranger) &&
    !write.bypassesPolicies
  )
    return { ...found, isDoubtful: true };
  return user.can(whenUnpublished(isSeen, world))
    ? undefined
    : { ...found, when: unless(when, isSeen), isDoubtful: true };
}

/** A file under someone else's path. It matters in a bucket whose files are given out by path. */
function upload(write: Write, link: Link, when: Formula, { evaluator, world, user }: Stranger): Placement {
  const { table, after } = write;
  const bucket = after?.get('bucket_id');
  const rowAt = (path: Value): Row => {
    const { row } = world.victimRow(table);
    return {
      ...row,
      get: (column) =>
        column === 'bucket_id' && bucket ? bucket : /^(name|path_tokens)$/.test(column) ? path : row.get(column),
    };
  };
  const isByPath = any(
    (['select', 'update', 'delete'] as const).map((command) =>
      unless(
        evaluator.reaches(table, command, rowAt(world.callerId)),
        evaluator.reaches(table, command, rowAt(world.victimId)),
      ),
    ),
  );
  const matters = user.can(and(when, isByPath));
  return { kind: 'planted', link, write, when: matters ? and(when, isByPath) : when, isDoubtful: !matters };
}

/** Whether rows can be added, but never under this parent of someone else's. */
function refusesOnInsert(table: Table, { column }: Link, { evaluator, user }: Stranger): boolean {
  const writes = evaluator.index
    .policiesFor(table.id, evaluator.role, 'insert')
    .flatMap((policy) => (policy.permissive && insertDirectly(table, policy, evaluator).write) || []);
  const placed = any(
    writes.map(({ when, after }) => (after ? and(when, isSide(after.get(column), 'victim', evaluator)) : FALSE)),
  );
  return writes.some(({ when }) => user.can(when)) && !user.can(placed);
}

/** A row that asks for something, or that only relates its author to the parent. What counts is what it grants. */
function isRequest({ table, after, bypassesPolicies }: Write, link: Link, when: Formula, stranger: Stranger): boolean {
  const { evaluator, world, user } = stranger;
  const { ownership } = world;
  const { links, users, parents, isMembership } = ownership.shapeOf(table);
  if (!after || users.length + parents.length < 2) return false;
  const ordinary = user.assume(when);
  const others = [...users, ...parents].filter((each) => each !== link);
  const hasPinnedState = table.columns.some(({ name, type }) => {
    if (links.has(name) || !ownership.isMentioned(table, name) || /^(time|date)/.test(type)) return false;
    const isLeftAtDefault =
      !bypassesPolicies &&
      typeof defaultOf(table, name, world) === 'string' &&
      after.get(name).cases.every(({ term }) => term.kind === 'constant');
    return isLeftAtDefault || isPinned(after.get(name), ordinary, evaluator);
  });
  if (hasPinnedState || (isMembership && bypassesPolicies) || feedsMembership(table, stranger)) return true;
  const isRelation = keysOf(table).some(
    (key) => key.includes(link.column) && others.some(({ column }) => key.includes(column)),
  );
  return isRelation && (bypassesPolicies || confers(table, others, ['select'], stranger));
}

/** Whether some function reads the table in order to make memberships. */
function feedsMembership(table: Table, { world, entryPoints }: Stranger): boolean {
  const { ownership } = world;
  const triggers = world.index.triggers(table.id).flatMap((trigger) => world.index.routine(trigger.function) ?? []);
  return [...entryPoints, ...triggers].some((routine) => {
    const { reads, writes } = ownership.usage.ofRoutine(routine);
    return (
      (reads.has(table) || triggers.includes(routine)) &&
      [...writes.keys()].some((each) => each !== table && ownership.shapeOf(each).isMembership)
    );
  });
}
