import type { Adapter } from '@sbtools/postgres';
import { RUNNERS } from '@sbtools/runners';
import { qualifiedName } from '@sbtools/schema';
import { listed, plural, shellQuote } from '@sbtools/sdk';
import { currentHistory, currentProject } from '../../ledger/history.js';
import { type ForeignTable, filesNamedBy, foreignTables } from '../../ledger/runner-history/foreign-tables.js';
import { placeOf, type RunnerHistory, readRunnerHistory } from '../../ledger/runner-history/read.js';
import { unrecordedIn } from '../../ledger/runner-history/recorder.js';
import { type Problem, plainCommand } from '../problem.js';
import { type HistoryEntry, isPending } from './compare.js';
import type { HistoryOptions } from './problems.js';

/** What other tools' tables mean for a run. */
export interface OtherRunners {
  refusals: Problem[];
  warnings: string[];
  /** The project's runner has yet to be told of files that sbt applied. */
  isBehind: boolean;
}

function configHint({ schema, name, definition, isLookalike }: ForeignTable, own: RunnerHistory | undefined): string {
  const runner =
    !isLookalike && definition && Object.values(RUNNERS).find(({ historyTable }) => historyTable === definition);
  const layout = runner ? `"layout": "${runner.layout}" and ` : '';
  const choices = [
    definition &&
      `If that table is this project's, set ${layout}"historyTable": "${schema}.${name}" in .sbt/config.json.`,
    own && `If it is another project's, set "historyTable": "${own.schema}.${own.table.name}".`,
  ];
  return choices.filter(Boolean).join(' ');
}

function migratedElsewhere(config: string, evidence: string, through: string, options: HistoryOptions): Problem {
  const repair = (options.command ?? plainCommand)(`migrate repair --applied-through ${through}`);
  return {
    code: 'MIGRATED_ELSEWHERE',
    message: `Another tool has migrated this database: ${evidence}`,
    hint: `${config ? `${config} Or say` : 'Say'} how far it came: ${repair}. To run every file all the same, add --include-all.`,
  };
}

/** A runner that is told a schema makes its objects there, and sbt would make them in the session's. */
async function otherSchemaProblems(adapter: Adapter, own: RunnerHistory | undefined): Promise<Problem[]> {
  const [wanted, { path }] = [own?.table.sessionSchema, await currentHistory(adapter)];
  if (wanted === undefined || wanted === path.schema || currentProject(adapter).tenantSchema !== undefined) return [];
  return [
    {
      code: 'RUNNER_SCHEMA_DIFFERS',
      message: `${own?.title} is set up to run these files in the schema ${wanted}, and this session works in ${path.schema}`,
      hint: `Add ?search_path=${wanted} to the database URL. If the session's schema is right, name the runner's table with "historyTable" in .sbt/config.json.`,
    },
  ];
}

const some = (ids: readonly string[]): string =>
  listed([...ids.slice(0, 3), ...(ids.length > 3 ? [`${ids.length - 3} more`] : [])]);

/** What the tables that sbt does not keep in step say against a run. `isUsed` means that one of them lists the project's files. */
async function checkForeignTables(
  adapter: Adapter,
  entries: readonly HistoryEntry[],
  own: RunnerHistory | undefined,
  options: HistoryOptions,
): Promise<Omit<OtherRunners, 'isBehind'> & { isUsed: boolean }> {
  const result = { refusals: [] as Problem[], warnings: [] as string[], isUsed: false };
  const files = entries.flatMap(({ file }) => file ?? []);
  const pending = entries.filter(isPending).filter(({ file }) => !file.repeatable);
  const isUntouched = entries.every(({ applied, progress }) => !applied && !progress);
  for (const table of await foreignTables(adapter, own)) {
    const name = qualifiedName(table);
    const config = configHint(table, own);
    const named = await filesNamedBy(adapter, table, files);
    const done = pending.filter(({ file }) => named.has(file)).map(({ id }) => id);
    const isUsed = files.some((file) => named.has(file));
    result.isUsed ||= isUsed;
    if (done.length > 0 && !options.includeAll) {
      result.refusals.push(
        migratedElsewhere(config, `${name} lists ${some(done)}`, shellQuote(done.at(-1) ?? ''), options),
      );
    } else if (isUntouched && table.hasNeighbours && !table.isLookalike && !options.includeAll) {
      result.refusals.push(migratedElsewhere(config, `it has ${name}, and sbt has no record`, 'VERSION', options));
    } else if (isUsed) {
      const harm = `sbt does not write ${name}, so the tool that keeps it would run again what sbt applies.`;
      result.warnings.push(`${harm} ${config}`.trim());
    }
  }
  return result;
}

/** A file that another tool has applied must not run again, and one that sbt applies must not be run again by that tool. */
export async function checkOtherRunners(
  adapter: Adapter,
  entries: readonly HistoryEntry[],
  options: HistoryOptions,
): Promise<OtherRunners> {
  const own = await readRunnerHistory(adapter);
  const applied = entries.flatMap((entry) => entry.applied ?? []);
  const behind = own ? unrecordedIn(own, applied).length : 0;
  const hasPending = entries.some(isPending);
  if (!hasPending && behind === 0) return { refusals: [], warnings: [], isBehind: false };

  const { refusals, warnings, isUsed } = await checkForeignTables(adapter, entries, own, options);
  const place = own || isUsed ? undefined : await placeOf(adapter);
  if (place) {
    warnings.push(
      `${place.name} records other migrations, so ${place.title} is not told of these and may run them again. Give this project a table of its own with "historyTable" in .sbt/config.json.`,
    );
  }
  const isBehind = behind > 0 && !isUsed;
  if (own && isBehind) {
    warnings.push(
      `${plural(behind, 'applied migration')} had no row in ${own.name}, and ${own.title} would run such a file again. Applying adds the rows.`,
    );
  }
  const aboutSchema = hasPending ? await otherSchemaProblems(adapter, own) : [];
  return { refusals: [...aboutSchema, ...refusals], warnings, isBehind };
}
