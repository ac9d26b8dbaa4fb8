import { verifyOnShadow } from '@sbtools/migrate/verify';
import type { ToolContext } from '@sbtools/sdk';
import type { VerifyInput } from '../inputs.js';
import type { VerifyOutput } from '../outputs.js';
import { readLedgerOrEmpty } from './database.js';
import { shadowOptions } from './desired.js';
import { projectHistory, schemaChanges } from './project-history.js';

export function verify(input: VerifyInput, ctx: ToolContext): Promise<VerifyOutput> {
  const { files, warnings } = projectHistory(ctx);
  return readLedgerOrEmpty(ctx, async (adapter) => {
    ctx.ui.progress('Applying to a shadow');
    const { options, comparison } = shadowOptions(input, ctx);
    const { diff, notes, ...report } = await verifyOnShadow(adapter, files, options);
    const { desired } = comparison;
    return {
      target: adapter.label,
      ...report,
      desired,
      diff: schemaChanges(diff),
      notes: [...warnings, ...notes, ...comparison.notes],
    };
  });
}
