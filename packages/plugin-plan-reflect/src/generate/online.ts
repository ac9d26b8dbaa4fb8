import {
  type ChangePlan,
  type ChangeRequest,
  unfinishedChanges,
  withColumnChanger,
} from '@sbtools/migrate/change-column';
import { byId } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import { objectId, type SchemaGraph } from '@sbtools/schema';
import type { ToolContext } from '@sbtools/sdk';
import type { Comparison } from '../plan/compare.js';

export interface OnlinePlan extends ChangePlan {
  /** A rename now waits for clients to move, and the rest of the difference with it. */
  isWaiting: boolean;
  /** One for each half of each change, for the summary. */
  ops: MigrationOp[];
}

interface Work {
  finishes: ChangeRequest[];
  renames: ChangeRequest[];
  retypes: ChangeRequest[];
}

const typeIn = ({ tables }: SchemaGraph, table: string, column: string): string | undefined =>
  tables.find(({ id }) => id === table)?.columns.find(({ name }) => name === column)?.type;

/** The column changes that would rewrite a table or break clients, and those that were begun and can now end. */
function workOf({ current, desired, ops, renames }: Comparison): Work {
  const kept = byId(desired.tables);
  const finishes = current.tables.flatMap((table) =>
    unfinishedChanges(current, table).flatMap(({ old, name, type, backward }) => {
      const to = backward ? name : old.name;
      const isWanted = typeIn(desired, table.id, to) === type && !(backward && typeIn(desired, table.id, old.name));
      return isWanted ? [{ table: table.id, column: old.name, to }] : [];
    }),
  );
  const renamed = renames.flatMap(({ kind, schema, parent = '', from, to }) => {
    const table = objectId(schema, parent);
    return kind === 'column' && kept.has(table) ? [{ table, column: from, to, type: typeIn(desired, table, to) }] : [];
  });
  const retypes = ops.flatMap(({ kind, table = '', objectId: id, reasons }) => {
    const column = id.slice(table.length + 1);
    const [old, type] = [typeIn(current, table, column), typeIn(desired, table, column)];
    const isRewrite =
      kind === 'alterColumnType' && reasons?.includes('REWRITES_TABLE') && old !== undefined && old !== type;
    return isRewrite ? [{ table, column, to: column, type }] : [];
  });
  // A key goes first, since it takes along the columns that refer to it.
  const refersToAnother = ({ table, column }: ChangeRequest): boolean =>
    kept.get(table)?.constraints.some(({ references, columns }) => references && columns.includes(column)) ?? false;
  const keysFirst = (list: ChangeRequest[]): ChangeRequest[] =>
    list.toSorted((left, right) => Number(refersToAnother(left)) - Number(refersToAnother(right)));
  return { finishes: keysFirst(finishes), renames: renamed, retypes: keysFirst(retypes) };
}

/** A change of type is written whole. A rename stops after its first half, and a later run writes the second. */
export async function planOnline(
  comparison: Comparison,
  shadowUrl: string | undefined,
  ctx: ToolContext,
): Promise<OnlinePlan | undefined> {
  const { finishes, renames, retypes } = workOf(comparison);
  if (finishes.length + renames.length + retypes.length === 0) return undefined;
  ctx.ui.progress('Working out the online column changes');
  return withColumnChanger(ctx, shadowUrl, async (changer) => {
    const plans: (ChangePlan & { op: MigrationOp })[] = [];
    async function add(half: 'expand' | 'finish', request: ChangeRequest): Promise<void> {
      const plan = await changer[half](request);
      const { table, column, to } = request;
      const sql = plan.drafts
        .map((draft) => draft.sql)
        .join('\n')
        .replace(/;\s*$/, '');
      const subject = { table, objectId: `${table}.${half === 'expand' ? to : column}`, sql };
      const op: MigrationOp =
        half === 'expand'
          ? { kind: 'backfill', ...subject, reasons: ['BATCHED_BACKFILL'] }
          : { kind: 'alterColumn', ...subject, reasons: [to === column ? 'ALTERS_OBJECT' : 'RENAMES_OBJECT'] };
      plans.push({ ...plan, op });
    }
    async function isUnfinished({ table, column }: ChangeRequest): Promise<boolean> {
      const graph = await changer.schema();
      return graph.tables.some(
        (each) => each.id === table && unfinishedChanges(graph, each).some(({ old }) => old.name === column),
      );
    }
    for (const request of finishes) if (await isUnfinished(request)) await add('finish', request);
    for (const request of renames) await add('expand', request);
    for (const request of retypes) {
      const isDone = typeIn(await changer.schema(), request.table, request.column) === request.type;
      if (isDone || (await isUnfinished(request))) continue;
      await add('expand', request);
      await add('finish', request);
    }
    const waiting = renames.map(
      ({ table, column, to }) =>
        `Once these files are applied, move clients from ${table}.${column} to ${to}. Then run sbt migrate generate --online again, without --rename: it drops the old column and writes the rest of the difference.`,
    );
    return {
      drafts: plans.flatMap(({ drafts }) => drafts),
      warnings: [...plans.flatMap(({ warnings }) => warnings), ...waiting],
      ops: plans.map(({ op }) => op),
      isWaiting: renames.length > 0,
    };
  });
}
