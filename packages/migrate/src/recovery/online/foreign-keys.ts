import {
  type Constraint,
  dollarQuote,
  memberId,
  objectId,
  qualifiedName,
  quoteIdent,
  type SchemaGraph,
  type Table,
} from '@sbtools/schema';
import { messageOf, redactSecrets } from '@sbtools/sdk';
import type { RecoveryArtifact } from '../artifact.js';
import { liveTable } from '../live-table.js';
import { giveToLedgerOwnerSql } from '../storage.js';
import { RUN_SUFFIX } from './cleanup.js';
import type { StagedObjects } from './staged.js';
import type { Workspace } from './workspace.js';

/** Foreign keys that are added NOT VALID and validated after the commit, since validating blocks both tables' writers. */
export interface DeferredForeignKeys {
  keys: { table: Table; constraint: Constraint }[];
  /** Run it in the transaction. If sbt is killed after the commit, the cleanup then validates the keys. */
  reminderSql: string;
  reminder: string;
  /** A schema with these keys marked as not valid, or as valid. */
  mark(graph: SchemaGraph, notValid?: boolean): SchemaGraph;
}

const validateSql = ({ table, constraint }: DeferredForeignKeys['keys'][number]): string =>
  `ALTER TABLE ${qualifiedName(table)} VALIDATE CONSTRAINT ${quoteIdent(constraint.name)}`;

/** Picks the new foreign keys of large tables, where they could not be staged because one side is being restored. */
export async function deferForeignKeys(
  workspace: Workspace,
  present: SchemaGraph,
  target: SchemaGraph,
  artifacts: readonly RecoveryArtifact[],
  staged: StagedObjects,
): Promise<DeferredForeignKeys> {
  const restored = new Map(artifacts.map((artifact) => [objectId(artifact.schema, artifact.table), artifact]));
  const idOf = (table: Table, { name }: Constraint): string => memberId(table.schema, table.name, name);
  const existing = new Set(
    present.tables.flatMap((table) => table.constraints.map((constraint) => idOf(table, constraint))),
  );
  const keys: DeferredForeignKeys['keys'] = [];
  // PostgreSQL takes NOT VALID on a partition, but not on its parent.
  for (const table of target.tables.filter(({ kind }) => kind === 'table')) {
    for (const constraint of table.constraints) {
      const { references, notValid, inherited } = constraint;
      if (!references || notValid || inherited || !(restored.has(table.id) || restored.has(references.table))) continue;
      if (existing.has(idOf(table, constraint)) || staged.has('addConstraint', idOf(table, constraint))) continue;
      const size =
        (await liveTable(workspace.adapter, { schema: table.schema, table: table.name })) ?? restored.get(table.id);
      if (size && workspace.isLarge(size)) keys.push({ table, constraint });
    }
  }
  const ids = new Set(keys.map(({ table, constraint }) => idOf(table, constraint)));
  const markTable = (table: Table, notValid: boolean): Table => ({
    ...table,
    constraints: table.constraints.map((constraint) =>
      ids.has(idOf(table, constraint)) ? { ...constraint, notValid: notValid || undefined } : constraint,
    ),
  });
  if (keys.length > 0) await workspace.open();
  const reminder = `function _sbt.${workspace.newName()}${RUN_SUFFIX}()`;
  const body = keys.map(
    (key) =>
      `begin ${validateSql(key)}; exception when integrity_constraint_violation or syntax_error_or_access_rule_violation then null; end;`,
  );
  return {
    keys,
    reminder,
    reminderSql:
      keys.length > 0
        ? `create ${reminder} returns void language plpgsql as ${dollarQuote(`begin ${body.join(' ')} end`)}; ${giveToLedgerOwnerSql(reminder)}`
        : '',
    mark: (graph, notValid = true) =>
      ids.size > 0 ? { ...graph, tables: graph.tables.map((table) => markTable(table, notValid)) } : graph,
  };
}

/** Gives, for each key that stays NOT VALID, the statement and why it failed. Such a key still checks new writes. */
export async function validateLater(workspace: Workspace, { keys, reminder }: DeferredForeignKeys): Promise<string[]> {
  const failures: string[] = [];
  for (const { table, constraint } of keys) {
    const sql = validateSql({ table, constraint });
    workspace.options.onProgress?.(`Checking the rows of ${table.id}`);
    await workspace
      .withLockRetries((lockTimeoutMs) => workspace.transaction(() => workspace.adapter.exec(sql), { lockTimeoutMs }))
      .catch((error: unknown) => failures.push(redactSecrets(`${sql}: ${messageOf(error)}`)));
  }
  if (keys.length > 0) await workspace.adapter.exec(`drop ${reminder}`).catch(() => {});
  return failures;
}
