import { canRunOutsideTransaction, type History, type Runner } from '@sbtools/runners';
import type { Finding } from '@sbtools/sdk';

const CONCURRENT = /^(?!--).*\b(index|reindex\s+\w+|detach\s+partition\s+\S+)\s+concurrently\b/im;
const LATER_MIGRATION = /^-- (Next migration|Move this.* to a later migration)/m;

/** Adds to a finding's fix what the project's runner needs before it can run it. */
function withAdvice(finding: Finding, runner: Runner): Finding {
  const { fix, remedy } = finding;
  const { title, noTransaction, noTransactionCaveat, sharesTransaction } = runner;
  if (fix === undefined || runner.execution !== 'transaction') return finding;
  const isStuck = !canRunOutsideTransaction(runner);
  const concurrent = isStuck
    ? [
        `${title} runs every file in a transaction. Run CONCURRENTLY by hand first, and keep the plain form in the file with IF NOT EXISTS or IF EXISTS.`,
      ]
    : [`For CONCURRENTLY, ${title} needs ${noTransaction}.`, ...(noTransactionCaveat ? [noTransactionCaveat] : [])];
  const notes = [
    ...(CONCURRENT.test(fix) ? concurrent : []),
    ...(sharesTransaction && LATER_MIGRATION.test(fix)
      ? [`${title} runs all pending files in one transaction, so deploy each migration by itself.`]
      : []),
  ];
  const isRunnable =
    !isStuck || !remedy || remedy.kind === 'advice' || remedy.steps.every((step) => step.transaction !== 'none');
  return {
    ...finding,
    fix: [...notes.map((note) => `-- ${note}`), fix].join('\n'),
    remedy: isRunnable ? remedy : { kind: 'advice', title: remedy.title, safety: remedy.safety },
  };
}

/** A placeholder's value is unknown, so nothing under its name is known to be missing. The runner's table needs no policy. */
function isMoot({ code, category, file, message, objectId }: Finding, { runner, migrations }: History): boolean {
  if (category === 'coverage')
    return objectId?.split('.').at(-1) === runner.historyTable?.name && objectId !== undefined;
  if (code !== 'MISSING_OBJECT' || !runner.placeholders) return false;
  const standIns = migrations.find(({ path }) => path === file)?.standIns() ?? [];
  return standIns.some((name) => message.toLowerCase().includes(name.toLowerCase()));
}

/** The findings as they hold under the project's runner. */
export const forRunner = (findings: readonly Finding[], history: History): Finding[] =>
  findings.filter((finding) => !isMoot(finding, history)).map((finding) => withAdvice(finding, history.runner));
