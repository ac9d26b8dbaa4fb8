import type { Statement } from '../engine/engine.js';
import type { Command } from '../model/model.js';
import { type Actor, loginSql } from '../world/actor.js';
import type { Choice } from '../world/choices.js';
import { literal } from '../world/row.js';
import type { World } from '../world/world.js';

/** One request that a caller can make. */
export interface Action {
  objectId: string;
  command: Command | 'call' | 'sign up' | 'set metadata' | 'set headers';
  sql: string;
  /** Runs first, with full rights. */
  before?: string;
  /** It is aimed at the victim's row, or names something of the victim's. */
  isAimed: boolean;
  /** One of the few plain attempts on the victim's row, which show how far a caller reaches. */
  isProbe?: boolean;
  /** A sign-up with nothing special in it, which is no cause of anything. */
  isOrdinary?: boolean;
  /** No policy covers its command, so no earlier step can help it. */
  isHopeless?: boolean;
  /** It reads the caller's own rows, for what an earlier step copied into them. */
  isReadBack?: boolean;
  /** Tried when this one changes nothing. */
  fallback?: Action;
  /** A fallback for this error only. */
  onError?: string;
  /** What it changes about later requests. */
  changesActor?: Partial<Actor>;
}

/** An action, as someone took it. */
export interface Step {
  actor: Actor;
  action: Action;
}

export function statementOf(world: World, { actor, action }: Step): Statement {
  const { command, sql, before } = action;
  const isByAuthServer = command === 'sign up' || command === 'set metadata';
  return {
    sql,
    before,
    login: isByAuthServer ? undefined : loginSql(world, actor),
    returnsRows: command === 'select' || command === 'call',
  };
}

/** Looks up the values that an earlier step showed, which differ from run to run. */
export function capturesOf(choices: readonly Choice[]): string | undefined {
  const captures = choices.flatMap(({ capture }) => capture ?? []);
  const lookups = captures.map(({ setting, sql }) => `select set_config(${literal(setting)}, (${sql}), true)`);
  return lookups.join(';\n') || undefined;
}

/** The first step that is more than an ordinary sign-up. */
export const causeOf = (steps: readonly Step[]): Step | undefined => steps.find(({ action }) => !action.isOrdinary);
