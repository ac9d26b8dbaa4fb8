import type { Change, Name } from '@sbtools/sql/changes';
import type { FoldEvent, Outcome } from '@sbtools/sql/fold';
import type { Problem } from '../problem.js';
import type { StepFacts } from './assessment.js';
import type { FoldedStep } from './fold-pending.js';

// A tenant's migration runs once for each tenant, so what it does outside its own schema needs care.

function changedTables(change: Change): Name[] {
  if (change.kind === 'truncate') return change.tables;
  if (change.kind === 'drop' || change.kind === 'rename') return change.object.type === 'table' ? [change.object] : [];
  const changesTable =
    change.kind === 'alterTable' ||
    change.kind === 'createIndex' ||
    (change.kind === 'data' && change.verb === 'delete');
  return changesTable ? [change.table] : [];
}

/** Notes an unqualified name that the tenant lacks, and that the search path would find in a shared schema. */
export function noteStrayName(tenant: string, { change, catalog }: FoldEvent, facts: StepFacts): void {
  for (const name of changedTables(change)) {
    const table =
      name.schema === undefined && catalog.setting('search_path') === undefined ? catalog.table(name) : undefined;
    if (table && table.schema !== tenant && table.schema !== 'pg_temp') facts.strayTable ??= table.id;
  }
}

/** A tenant's snapshots hold only its own schema, so a rollback cannot undo a change to anything else. */
export function noteSharedChange(tenant: string, { created, changed, dropped }: Outcome, facts: StepFacts): void {
  const isOwn = (id: string): boolean =>
    id === tenant || id.startsWith('pg_temp.') || id.split(/[.:\s"]/).includes(tenant) || id.startsWith(`${tenant}.`);
  const shared = [...created, ...dropped]
    .map(({ id }) => id)
    .concat(changed)
    .find((id) => !isOwn(id));
  if (shared === undefined || facts.changesShared) return;
  facts.changesShared = true;
  facts.events.push({ kind: 'irreversible', what: `changes ${shared}, which is outside the schema ${tenant}` });
}

export const strayNameProblems = (steps: readonly FoldedStep[]): Problem[] =>
  steps.flatMap(({ migration, step, facts: { strayTable } }) =>
    strayTable === undefined
      ? []
      : {
          code: 'OUTSIDE_TENANT',
          file: migration.path,
          line: step.line,
          message: `names a table that this schema lacks, and would change ${strayTable} instead`,
          hint: 'Create the table in this schema first. If the shared table is meant, write its schema in the statement.',
        },
  );
