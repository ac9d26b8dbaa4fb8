import type { Adapter } from '@sbtools/postgres';
import { memberId, qualifiedName, quoteIdent, type SchemaGraph } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import { type DataLoss, describeLoss } from '../../recovery/artifact.js';
import { Workspace, type WorkspaceOptions } from '../../recovery/online/workspace.js';
import { withSettings } from '../../recovery/session-settings.js';
import { classifyRisk, DESTRUCTIVE_LEVEL } from '../../risk/index.js';
import { brokenConstraints } from './broken-constraints.js';
import { findLaterWrites, tableOf } from './later-writes.js';
import { idOf, type UndoPlan } from './plan.js';
import type { Conflict } from './refusal.js';
import { attempt } from './tolerant-sql.js';

/** What undoing a migration would do to today's rows. */
export interface Forecast {
  conflicts: Conflict[];
  /** The tables whose rows can be checked only in the rollback itself. */
  unchecked: string[];
  /** The tables and columns with values that it would remove, and keep. */
  removes: string[];
  /** The large tables that stay locked while all their rows are checked or converted. */
  blocked: string[];
  riskLevel: number;
}

/** The data that operations destroy. */
export function lossesOf(ops: readonly MigrationOp[], from: SchemaGraph): DataLoss[] {
  const kinds = new Map<string, DataLoss['kind']>();
  for (const { kind, objectId, reasons } of ops) {
    if (kind === 'dropTable' || kind === 'dropColumn' || kind === 'dropSequence') kinds.set(objectId, kind);
    if (reasons?.includes('NARROWS_TYPE')) kinds.set(objectId, 'narrowColumn');
  }
  const sequences = from.sequences.filter(({ id, ownedBy }) => kinds.get(id) === 'dropSequence' && !ownedBy);
  const tables = from.tables.flatMap(({ id, schema, name: table, columns, partitionOf }): DataLoss[] => {
    if (kinds.get(id) === 'dropTable')
      return kinds.get(partitionOf?.table ?? '') === 'dropTable' ? [] : [{ kind: 'dropTable', schema, table }];
    return columns.flatMap(({ name: column, generated }) => {
      const kind = kinds.get(memberId(schema, table, column));
      return (kind === 'dropColumn' || kind === 'narrowColumn') && !generated ? [{ kind, schema, table, column }] : [];
    });
  });
  return [...sequences.map(({ schema, name }): DataLoss => ({ kind: 'dropSequence', schema, table: name })), ...tables];
}

/** The tables and columns that a migration added, other than those which go with a parent or hold no values of their own. */
export function ownAdditions({ additions, start }: UndoPlan): UndoPlan['additions'] {
  const addedTables = new Set(additions.flatMap((each) => ('column' in each ? [] : describeLoss(each))));
  return additions.filter((addition) => {
    const table = start.tables.find(({ schema, name }) => schema === addition.schema && name === addition.table);
    if (!('column' in addition)) return !addedTables.has(table?.partitionOf?.table ?? '');
    return !table?.columns.find(({ name }) => name === addition.column)?.inherited;
  });
}

async function holdsValues(adapter: Adapter, loss: DataLoss): Promise<boolean> {
  const filter = 'column' in loss ? `where num_nulls(${quoteIdent(loss.column)}) = 0` : '';
  const rows = await attempt(adapter, () =>
    adapter.query(`select from ${qualifiedName({ schema: loss.schema, name: loss.table })} ${filter} limit 1`),
  );
  return rows?.length !== 0;
}

async function forecast(workspace: Workspace, plan: UndoPlan): Promise<Forecast> {
  const { adapter } = workspace;
  const blocked = new Set<string>();
  const { conflicts, unchecked } = await brokenConstraints(adapter, plan);
  for (const derivation of plan.derivations) {
    const table =
      plan.isAsLeft(derivation.table, derivation.kind === 'column' ? [derivation.target.name] : undefined) &&
      (await tableOf(adapter, derivation.table));
    if (table && workspace.isLarge(table)) blocked.add(idOf(table));
    const found = table && (await attempt(adapter, () => findLaterWrites(adapter, plan, derivation, table)));
    if (found) conflicts.push(...found.conflicts);
    else unchecked.push(idOf(derivation.table));
  }
  const removes: string[] = [];
  const isCarriedBack = (loss: DataLoss): boolean =>
    plan.derivations.some((each) => each.kind === 'table' && each.rebuilt?.id === describeLoss(loss));
  for (const loss of ownAdditions(plan))
    if (!isCarriedBack(loss) && (await holdsValues(adapter, loss))) removes.push(describeLoss(loss));
  // Whether data goes is known from the rows. The operations' own levels assume that every table has some.
  const levels = plan.ops
    .map(classifyRisk)
    .map(({ level, reasons }) =>
      level < DESTRUCTIVE_LEVEL ? level : reasons.some(({ code }) => code === 'NARROWS_TYPE') ? 3 : 2,
    );
  const riskLevel = removes.length > 0 || conflicts.length > 0 ? DESTRUCTIVE_LEVEL : Math.max(0, ...levels);
  return { conflicts, unchecked: [...new Set(unchecked)], removes, blocked: [...blocked], riskLevel };
}

/** Reads today's rows, without locking anyone out, to tell whether a migration can be undone. */
export function foresee(
  adapter: Adapter,
  plan: UndoPlan,
  searchPath: string,
  options: WorkspaceOptions,
): Promise<Forecast> {
  const workspace = new Workspace(adapter, options);
  // The migration's expressions resolve names as the session does.
  const read = (): Promise<Forecast> =>
    withSettings(adapter, { search_path: searchPath }, () => forecast(workspace, plan));
  return workspace.withLockRetries(
    () => workspace.transaction(read, { isolation: 'read committed read only', keepsTimeZone: true }),
    { startsShort: false },
  );
}
