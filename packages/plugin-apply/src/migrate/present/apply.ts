import { type Block, listed, plural, shellQuote, type ToolContext } from '@sbtools/sdk';
import { commandWriter } from '../command.js';
import { rolloutBlocks } from '../fleet/present.js';
import type { ApplyOutput } from '../outputs.js';
import { shownWarnings } from '../work/notices.js';
import { failureBlocks, say, warningBlocks } from './common.js';
import { presentPlan } from './plan.js';

const STALE = 'The database has changed since studio-migration-plan last ran.';
const NAMES_SHOWN = 5;

/** A drop was asked for, so letting the copy go comes before putting it back. */
function keptBlocks(names: readonly string[], isFleet: boolean, ctx: ToolContext): Block[] {
  const [first] = names;
  if (first === undefined) return [];
  const command = commandWriter(ctx);
  const name = names.length === 1 ? shellQuote(first) : 'NAME';
  const shown = [
    ...names.slice(0, NAMES_SHOWN),
    ...(names.length > NAMES_SHOWN ? [`${names.length - NAMES_SHOWN} more`] : []),
  ];
  const steps: [string, string][] = [
    [command('recover list'), 'see what is kept, and how large it is'],
    [command(`recover purge ${name}`), 'free the space, once the data is surely not needed'],
    [
      command(`recover restore ${name}`),
      'put it back, if it was a mistake; migrate rollback undoes the whole migration',
    ],
  ];
  const kept = say(`What was destroyed is kept as ${listed(shown)}.`);
  // These commands work on one database and one history.
  return isFleet ? [kept] : [kept, { kind: 'next', steps }];
}

export function presentApply(log: ApplyOutput, ctx: ToolContext): Block[] {
  const { applied, failure, target, gate, plan } = log;
  if (plan) return [...presentPlan(plan, ctx), say('This was a dry run. Nothing was written.', 'muted')];
  const done = `Applied ${plural(applied.length, 'migration')} to ${target}.`;
  const single = failure
    ? [...(applied.length > 0 ? [say(done)] : []), ...failureBlocks(failure)]
    : [say(applied.length > 0 ? done : `Nothing is pending on ${target}.`, 'good')];
  const warned = applied.flatMap(({ notices = [] }) => notices).filter(({ text }) => text.startsWith('WARNING')).length;
  return [
    ...warningBlocks([
      gate?.status === 'fail' && `The release gate fails with ${plural(gate.errors, 'error')}; see sbt check.`,
      warned > 0 && `The server gave ${plural(warned, 'warning')}. sbt migrate history ID shows those of a migration.`,
      log.snapshotStale && STALE,
      ...log.warnings.filter((warning) => !shownWarnings(ctx).has(warning)),
    ]),
    ...(log.targets ? rolloutBlocks(log) : single),
    ...keptBlocks(
      applied.flatMap(({ artifacts }) => artifacts),
      log.targets !== undefined,
      ctx,
    ),
  ];
}
