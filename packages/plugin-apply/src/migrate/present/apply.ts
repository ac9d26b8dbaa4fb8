import { type ApplyLogData, type Block, plural, shellQuote, type ToolContext } from '@sbtools/sdk';
import { commandWriter } from '../command.js';
import { failureBlocks, say, warningBlocks } from './common.js';

const STALE = 'The database has changed since studio-migration-plan last ran.';

export function presentApply(log: ApplyLogData, ctx: ToolContext): Block[] {
  const { applied, failure, target } = log;
  const command = commandWriter(ctx);
  const restores = applied
    .flatMap(({ artifacts }) => artifacts)
    .map((name): [string, string] => [command(`recover restore ${shellQuote(name)}`), 'Put back what was destroyed']);
  const done = `Applied ${plural(applied.length, 'migration')} to ${target}.`;
  const outcome = failure
    ? [...(applied.length > 0 ? [say(done)] : []), ...failureBlocks(failure)]
    : [say(applied.length > 0 ? done : `Nothing is pending on ${target}.`, 'good')];
  return [
    ...warningBlocks([applied.length > 0 && log.gateWarning, log.snapshotStale && STALE, ...log.warnings]),
    ...outcome,
    ...(restores.length > 0 ? [{ kind: 'next' as const, steps: restores }] : []),
  ];
}
