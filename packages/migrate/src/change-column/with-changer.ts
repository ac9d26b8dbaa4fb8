import { replayHistory, withShadow } from '@sbtools/postgres';
import { canRunOutsideTransaction, orderMigrations } from '@sbtools/runners';
import type { Project } from '@sbtools/sdk';
import { ColumnChanger } from './column-changer.js';

/** Runs `work` on a shadow with the project's migrations. `warnings` tell of statements that did not replay. */
export function withColumnChanger<Result>(
  project: Project,
  shadowUrl: string | undefined,
  work: (changer: ColumnChanger, warnings: string[]) => Promise<Result>,
): Promise<Result> {
  const { profile, postgresVersion } = project.settings();
  const { runner } = orderMigrations(project.sources(), project.config.layout);
  const wrapsAll = project.config.runnerWrapsFiles === true;
  // In a pipeline the statements commit together, but SET LOCAL asks for a transaction block.
  const ownsTransaction = !wrapsAll && runner.execution !== 'transaction';
  const canCommit = !wrapsAll && canRunOutsideTransaction(runner);
  return withShadow(project, { profile, shadowUrl }, async (shadow) => {
    const [first, ...others] = (await replayHistory(shadow, project, { keepGoing: true })).failures;
    const warnings = first
      ? [
          `${first.file}:${first.line}${others.length > 0 ? ` and ${others.length} more` : ''} did not replay (${first.message}). Whatever that SQL puts on the column is not moved.`,
        ]
      : [];
    return work(new ColumnChanger(shadow, { profile, postgresVersion, ownsTransaction, canCommit }), warnings);
  });
}
