import type { Policy, SourceLocation } from '@sbtools/schema';
import type { Command } from '@sbtools/schema/access';
import { referencesOf } from '@sbtools/sql/code';
import { wordsOf } from '@sbtools/sql/effects';
import type { Audit } from './audit.js';
import { deedsOf } from './definers.js';
import type { Evaluator } from './evaluate/evaluator.js';
import type { OwnWrite } from './evaluate/frame.js';
import { is, type Trust } from './evaluate/value.js';
import type { World } from './evaluate/world.js';
import { executorsOf } from './reach.js';
import { isUniqueColumn } from './unique-column.js';

const mentions = (body: string, name: string): boolean =>
  body.toLowerCase().includes(name.toLowerCase()) && wordsOf(body).includes(name);

const triggersMention = (tableId: string, name: string, { answers, world }: Audit): boolean =>
  answers.recall(`mentions ${tableId}\0${name}`, () =>
    world.triggers(tableId).some((trigger) => mentions(world.routine(trigger.function)?.body ?? '', name)),
  );

export interface Way {
  command: Command;
  through: 'policy' | 'function' | 'sign-up';
  /** The policy's name, or the function's id. */
  name: string;
  at?: SourceLocation;
}

/** How the caller sets a column in a row of their own, with nothing checking the value. */
export function wayToSet(trust: Trust, caller: Evaluator, audit: Audit): Way | undefined {
  const { table: tableId, column, userColumn } = trust;
  const { world } = audit;
  const table = world.table(tableId);
  if (!table || !caller.privileges.isSubjectTo(table) || triggersMention(table.id, column, audit)) return undefined;
  // A row that is made at sign-up, with the user as its key, cannot be added a second time.
  const existsAlready = isUniqueColumn(table, userColumn) && triggersMention('auth.users', table.name, audit);
  const commands: Command[] = existsAlready ? ['update'] : ['update', 'insert'];
  const question = `escalation ${caller.role} ${tableId}.${column} ${userColumn} ${commands}`;
  return (
    audit.answers.recall(question, () => byPolicy(trust, commands, caller, world) ?? null) ??
    byFunction(trust, commands, caller, audit)
  );
}

function byFunction({ table, column }: Trust, commands: Command[], caller: Evaluator, audit: Audit): Way | undefined {
  const { world, graph, answers } = audit;
  const isWanted = (write: OwnWrite): boolean => write.table === table && write.column === column;
  const tableName = world.table(table)?.name ?? '';
  const signUps = world.triggers('auth.users').map((trigger) => trigger.function);
  const candidates = graph.functions.filter(
    ({ security, volatility, body }) => security === 'definer' && volatility === 'volatile' && body.includes(tableName),
  );
  for (const routine of candidates) {
    const way = { name: routine.id, at: routine.definedAt ?? routine.origin };
    if (signUps.includes(routine.id)) {
      const writes = answers.recall(`sign-up ${caller.role} ${routine.id}`, () => {
        world.dependOn(routine);
        return caller.signUp(routine)?.log.ownWrites ?? [];
      });
      if (writes.some(isWanted)) return { ...way, command: 'insert', through: 'sign-up' };
    } else if (executorsOf(audit, routine).includes(caller)) {
      const write = deedsOf(audit, routine, caller).ownWrites?.find(
        (each) => isWanted(each) && commands.includes(each.command),
      );
      if (write) return { ...way, command: write.command, through: 'function' };
    }
  }
  return undefined;
}

function byPolicy(
  { table: tableId, column, userColumn }: Trust,
  commands: Command[],
  caller: Evaluator,
  world: World,
): Way | undefined {
  const table = world.table(tableId);
  if (!table) return undefined;
  for (const command of commands) {
    const held = caller.privileges.onRelation(table, command);
    const policies = world.policiesFor(table.id, caller.role, command);
    const checksValue = (each: Policy): boolean =>
      referencesOf(world.reader.expression(each.withCheck ?? each.using ?? 'true')).columns.includes(column);
    if (
      !held ||
      held.columns?.includes(column) === false ||
      policies.some((each) => !each.permissive && checksValue(each))
    )
      continue;
    const admitsOwn = (each: Policy, clause: 'using' | 'check'): boolean => {
      const verdict = caller.verdict(each, clause);
      return (
        is(verdict.truth, true) ||
        (verdict.userColumn === userColumn &&
          !referencesOf(
            world.reader.expression((clause === 'using' ? each.using : (each.withCheck ?? each.using)) ?? 'true'),
          ).relations.length)
      );
    };
    const policy = policies.find(
      (each) =>
        each.permissive &&
        !checksValue(each) &&
        admitsOwn(each, 'check') &&
        (command === 'insert' || admitsOwn(each, 'using')),
    );
    if (policy) return { command, through: 'policy', name: policy.name, at: policy.origin };
  }
  return undefined;
}
