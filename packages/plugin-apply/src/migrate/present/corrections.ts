import { type Block, listed, plural } from '@sbtools/sdk';
import type { RepairOutput, RollbackOutput } from '../outputs.js';
import { say, warningBlocks } from './common.js';

export function presentRollback({ target, dryRun, migrations }: RollbackOutput): Block[] {
  const details = migrations.flatMap(({ id, sql, restored, kept, removes = [], warnings = [] }): Block[] => [
    { kind: 'heading', text: id },
    sql.length > 0
      ? { kind: 'sql', sql: sql.map((statement) => `${statement};`).join('\n') }
      : say('It changed no schema.'),
    ...(restored.length > 0 ? [say(`${dryRun ? 'Would put' : 'Put'} back ${listed(restored)}.`)] : []),
    ...(kept.length > 0 ? [say(`What this removed is kept as ${listed(kept)}; see sbt recover list.`)] : []),
    ...(removes.length > 0 ? [say(`Would remove ${listed(removes)}, and keep a copy.`)] : []),
    ...warningBlocks(warnings),
  ]);
  if (dryRun) return [...details, say('Nothing has been changed.', 'muted')];
  const done = `Rolled back ${plural(migrations.length, 'migration')} on ${target}.`;
  return [
    ...details,
    say(done, 'good'),
    say('A file that is rolled back is pending again: change or delete it before the next apply.'),
  ];
}

export function presentRepair({ target, repairs }: RepairOutput): Block[] {
  if (repairs.length === 0) return [say(`Nothing needed repair on ${target}.`, 'good')];
  return [
    { kind: 'list', items: repairs.map(({ id, action }) => `${id}: ${action}`) },
    say(`Changed the record of ${plural(repairs.length, 'migration')} on ${target}.`, 'good'),
  ];
}
