import { type Adapter, introspect } from '@sbtools/postgres';
import { memberId, type Profile, qualifiedName, quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { codeOf, listed, SbtError } from '@sbtools/sdk';
import { assertSupported, planChanges } from '../../diff/index.js';
import { applyPartChanges, joinSchema, type PartChanges, splitSchema } from '../../ledger/schema-parts.js';
import type { MigrationOp } from '../../operations/index.js';
import { type DataLoss, keepData, refillFromArtifact } from '../../recovery/index.js';
import { loosened } from './loosen.js';
import type { Refill, Reversal } from './reversal.js';

/** A migration that can be undone, as far as its record shows. */
export interface Undoable extends Reversal {
  id: string;
  /** The parts of the schema that it changed, as it found them and as it left them. */
  before: PartChanges;
  after: PartChanges;
}

export interface UndoneMigration {
  id: string;
  sql: string[];
  /** The artifacts that were put back. */
  restored: string[];
  /** Those that hold what the rollback itself removed. */
  kept: string[];
}

/** The rest of the schema stays as it is now. */
export function withParts(graph: SchemaGraph, changes: PartChanges): SchemaGraph {
  const parts = splitSchema(graph);
  applyPartChanges(parts, changes);
  return joinSchema(parts);
}

export const difference = (from: SchemaGraph, to: SchemaGraph, profile: Profile): MigrationOp[] =>
  planChanges(from, to, { lowLock: false, profile });

export const objectsOf = (ops: readonly MigrationOp[]): string =>
  listed([...new Set(ops.map(({ objectId }) => objectId))].slice(0, 5));

const NO_SUCH_OBJECT = new Set(['42P01', '42703', '42704', '3F000', '22023']);

/** Takes one migration back, in the open transaction. */
export class Undo {
  private readonly result: UndoneMigration;

  constructor(
    private readonly adapter: Adapter,
    private readonly profile: Profile,
    private readonly migration: Undoable,
  ) {
    this.result = { id: migration.id, sql: [], restored: [], kept: [] };
  }

  /** Gives the schema that it ends in too. */
  async from(start: SchemaGraph): Promise<{ undone: UndoneMigration; graph: SchemaGraph }> {
    const { id, before, additions, reusesNames, renames, refills } = this.migration;
    const goal = withParts(start, before);
    await this.keep(additions.filter((addition) => !isInherited(start, addition)));
    for (const addition of reusesNames ? additions : [])
      if (!isInherited(start, addition)) await this.run(dropSql(addition));
    for (const sql of renames) await this.runUnlessGone(sql);

    let graph = reusesNames ? await this.read() : start;
    if (refills.length > 0) {
      const present = new Set(graph.views.map((view) => view.id));
      await this.reach(graph, loosened(goal, refills));
      for (const refill of refills) await this.refill(refill);
      for (const view of goal.views.filter((each) => each.materialized && !each.unpopulated && !present.has(each.id))) {
        await this.run(`refresh materialized view ${qualifiedName(view)}`);
      }
      graph = await this.read();
    }
    await this.reach(graph, goal);
    graph = await this.read();
    const left = difference(graph, goal, this.profile);
    if (left.length === 0) return { undone: this.result, graph };
    throw new SbtError('CANNOT_ROLL_BACK', `${objectsOf(left)} would not be as before ${id}`, {
      hint: 'Write a new migration that undoes it.',
    });
  }

  private read(): Promise<SchemaGraph> {
    return introspect(this.adapter, { profile: this.profile });
  }

  private async run(sql: string): Promise<void> {
    await this.adapter.exec(sql);
    this.result.sql.push(sql);
  }

  private async runUnlessGone(sql: string): Promise<void> {
    await this.adapter.exec('savepoint sbt_undo');
    await this.run(sql).catch(async (error: unknown) => {
      if (!NO_SUCH_OBJECT.has(codeOf(error) ?? '')) throw error;
      await this.adapter.exec('rollback to sbt_undo');
    });
    await this.adapter.exec('release sbt_undo');
  }

  private async keep(losses: DataLoss[]): Promise<void> {
    const origin = { migrationId: `rollback of ${this.migration.id}`, stepIndex: 0 };
    if (losses.length > 0) this.result.kept.push(...(await keepData(this.adapter, losses, origin)));
  }

  private async reach(from: SchemaGraph, to: SchemaGraph): Promise<void> {
    const ops = difference(from, to, this.profile);
    assertSupported(ops);
    await this.keep(lossesOf(ops, from).filter((loss) => !this.isCovered(loss)));
    for (const { sql } of ops) await this.run(sql);
  }

  /** Additions are copied first. Once they are dropped, their names can stand for something else. */
  private isCovered(loss: DataLoss): boolean {
    const column = 'column' in loss ? loss.column : undefined;
    const isAddition = this.migration.additions.some(
      (each) =>
        each.schema === loss.schema && each.table === loss.table && (!('column' in each) || each.column === column),
    );
    return isAddition && !this.migration.reusesNames;
  }

  /** An artifact knows only the names that were in use when it was made. */
  private async refill({ artifact, table, keptAs, renamedColumns }: Refill): Promise<void> {
    const moved = { schema: keptAs.schema, name: table.name };
    const alter = (name: typeof table, action: string): string => `alter table ${qualifiedName(name)} ${action}`;
    const rename = (from: string, to: string): string =>
      alter(table, `rename ${quoteIdent(from)} to ${quoteIdent(to)}`);
    const moves = renamedColumns.map(([original, kept]) => [rename(original, kept), rename(kept, original)]);
    if (keptAs.schema !== table.schema) {
      moves.push([
        alter(table, `set schema ${quoteIdent(keptAs.schema)}`),
        alter(moved, `set schema ${quoteIdent(table.schema)}`),
      ]);
    }
    if (keptAs.name !== table.name) {
      moves.push([
        alter(moved, `rename to ${quoteIdent(keptAs.name)}`),
        alter(keptAs, `rename to ${quoteIdent(table.name)}`),
      ]);
    }
    for (const [there = ''] of moves) await this.adapter.exec(there);
    await refillFromArtifact(this.adapter, artifact);
    for (const [, back = ''] of moves.toReversed()) await this.adapter.exec(back);
    this.result.restored.push(artifact);
  }
}

function isInherited({ tables }: SchemaGraph, loss: DataLoss): boolean {
  const table = tables.find(({ schema, name }) => schema === loss.schema && name === loss.table);
  return 'column' in loss && Boolean(table?.columns.find(({ name }) => name === loss.column)?.inherited);
}

function dropSql(addition: Reversal['additions'][number]): string {
  const table = qualifiedName({ schema: addition.schema, name: addition.table });
  return 'column' in addition
    ? `alter table if exists ${table} drop column if exists ${quoteIdent(addition.column)} cascade`
    : `drop table if exists ${table} cascade`;
}

/** The data that operations destroy, whatever the steps' record says. */
function lossesOf(ops: readonly MigrationOp[], from: SchemaGraph): DataLoss[] {
  const kinds = new Map<string, DataLoss['kind']>();
  for (const { kind, objectId, reasons } of ops) {
    if (kind === 'dropTable' || kind === 'dropColumn') kinds.set(objectId, kind);
    if (reasons?.includes('NARROWS_TYPE')) kinds.set(objectId, 'narrowColumn');
  }
  return from.tables.flatMap(({ id, schema, name: table, columns }): DataLoss[] => {
    if (kinds.get(id) === 'dropTable') return [{ kind: 'dropTable', schema, table }];
    return columns.flatMap(({ name: column, generated }) => {
      const kind = kinds.get(memberId(schema, table, column));
      return (kind === 'dropColumn' || kind === 'narrowColumn') && !generated ? [{ kind, schema, table, column }] : [];
    });
  });
}
