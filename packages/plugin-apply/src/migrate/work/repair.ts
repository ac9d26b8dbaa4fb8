import { repairHistory } from '@sbtools/migrate/apply';
import { plural, SbtError, type ToolContext } from '@sbtools/sdk';
import type { RepairInput } from '../inputs.js';
import type { RepairOutput } from '../outputs.js';
import { confirmIfRemote, writeDatabase } from './database.js';
import { projectHistory } from './project-history.js';

export async function repair(input: RepairInput, ctx: ToolContext): Promise<RepairOutput> {
  if (
    Object.values(input)
      .flat()
      .every((value) => value === undefined)
  ) {
    throw new SbtError('USAGE', 'No repair is named', {
      hint: 'sbt migrate status prints the repair for each problem, and sbt migrate repair --help lists them all.',
    });
  }
  const { files, supabaseHistory } = projectHistory(ctx);
  return writeDatabase(ctx, async (adapter) => ({
    target: adapter.label,
    repairs: await repairHistory(adapter, files, input, {
      settings: ctx.settings(),
      supabaseHistory,
      onNote: (message) => ctx.ui.note(message),
      confirm: (repairs) =>
        confirmIfRemote(ctx, adapter, `Change the record of ${plural(repairs.length, 'migration')}`, () =>
          ctx.ui.show([{ kind: 'list', items: repairs.map(({ id, action }) => `${id}: ${action}`) }]),
        ),
    }),
  }));
}
