import type { Adapter } from '@sbtools/postgres';
import { type Profile, qualifiedName, type SchemaGraph } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import { assertSupported } from '../../diff/index.js';
import type { MigrationOp } from '../../operations/index.js';
import { describeLoss } from '../../recovery/artifact.js';
import { requireRows } from '../../recovery/catalog.js';
import type { DataLoss } from '../../recovery/index.js';
import { keepLosses } from '../../recovery/keep.js';
import { ownRows } from '../../recovery/live-table.js';
import { displaceAutovacuum, type Workspace } from '../../recovery/online/workspace.js';
import { cannotRestore, markRestored, refill, restorePosition } from '../../recovery/refill.js';
import { unforceRls, whileAltered, withSettings } from '../../recovery/session-settings.js';
import { CarriedValues } from './carry-back.js';
import { type EarlyObjects, earlyRefills, NO_OBJECTS, withObjects } from './early-refill.js';
import { lossesOf, ownAdditions } from './foresee.js';
import { findLaterWrites, tableOf } from './later-writes.js';
import type { LiveSchema } from './live-schema.js';
import { loosened } from './loosen.js';
import { freeNamesSql, undoRename } from './names.js';
import { difference, idOf, objectsOf, type UndoPlan } from './plan.js';
import { type Conflict, refuseConflicts, WRITE_A_MIGRATION } from './refusal.js';
import type { Refill } from './reversal.js';
import { rememberPositions } from './sequence-positions.js';
import type { Prepared } from './stage.js';
import { attempt } from './tolerant-sql.js';

export interface UndoneMigration {
  id: string;
  sql: string[];
  /** The artifacts that were put back. */
  restored: string[];
  /** Those that hold what the rollback itself removed. */
  kept: string[];
  /** In a preview: the tables and columns with values that would be removed and kept. */
  removes?: string[];
  riskLevel?: number;
  warnings?: string[];
}

export interface UndoContext {
  workspace: Workspace;
  schema: LiveSchema;
  profile: Profile;
  /** The session's own, by which the migration's expressions are read. */
  searchPath: string;
  overwrite: boolean;
}

/** Takes one migration back, in the open transaction. */
export class Undo {
  private readonly adapter: Adapter;
  private readonly result: UndoneMigration;
  private readonly carried: CarriedValues[] = [];
  /** The refills that are still to do. */
  private refills: Refill[];
  /** What has been kept, or needs no keeping, by the names that operations will know it by. */
  private readonly covered = new Set<string>();
  /** The rebuilt tables whose rows cannot go back, so that the kept ones do. */
  private readonly overwritten = new Set<string>();
  private readonly adopted = new Set<string>();

  constructor(
    private readonly context: UndoContext,
    private readonly plan: UndoPlan,
    private readonly prepared: Prepared,
    /** Tables that the migration emptied are emptied again first, since their keys have been used again. */
    private readonly clearsTables: boolean,
  ) {
    this.adapter = context.workspace.adapter;
    this.result = { id: plan.id, sql: [], restored: [], kept: [] };
    this.refills = plan.refills;
  }

  /** Call it before `run`, for every migration. If anything is in the way, `run` does the refills in their usual place. */
  async refillBeforeLocking(): Promise<EarlyObjects> {
    const { adapter, plan, result } = this;
    const { schema, profile, workspace } = this.context;
    const candidates = this.refills.filter(
      ({ kind }) => kind === 'dropTable' || (kind === 'truncate' && !this.clearsTables),
    );
    if (candidates.length === 0) return NO_OBJECTS;
    const present = schema.graph;
    const { refills, objects } = earlyRefills(plan, present, candidates);
    const ops = objects.tables.length > 0 ? difference(present, withObjects(present, objects), profile) : [];
    if (ops.some(({ kind, objectId }) => this.prepared.staged.has(kind, objectId))) return NO_OBJECTS;
    const isDone = await attempt(adapter, async () => {
      for (const { sql } of ops) await adapter.exec(sql);
      for (const each of refills) await this.putBack(each, workspace);
      return adapter.exec('set constraints all immediate');
    });
    if (!isDone) return NO_OBJECTS;
    if (ops.length > 0) await schema.read();
    result.sql.push(...ops.map(({ sql }) => sql));
    result.restored.push(...refills.map(({ artifact }) => artifact));
    this.refills = this.refills.filter((each) => !refills.includes(each));
    return objects;
  }

  async run(goal: SchemaGraph): Promise<UndoneMigration> {
    const { adapter, plan, context } = this;
    const advanceSequences = await rememberPositions(adapter, plan);
    const statementsBefore = this.result.sql.length;
    await displaceAutovacuum(adapter, this.prepared.tables);
    await this.carryLaterWrites();
    await this.keepAdditions();
    if (this.clearsTables) await this.clearEmptiedTables();
    for (const sql of plan.reusesNames ? freeNamesSql(plan) : []) await this.exec(sql);
    for (const sql of plan.renames)
      this.result.sql.push(...(await undoRename(adapter, sql, context.schema.spareName())));

    let graph = this.result.sql.length > statementsBefore ? await context.schema.read() : context.schema.graph;
    const late = this.refills.filter(
      ({ artifact, kind }) => kind !== 'dropSequence' && !this.prepared.filled.has(artifact),
    );
    if (late.length > 0 || this.carried.length > 0) {
      const views = new Set(graph.views.map(({ id }) => id));
      graph = await this.reach(graph, loosened(goal, [...late, ...this.carried.flatMap(({ places }) => places)]));
      for (const each of late) await this.refill(each);
      for (const values of this.carried) await values.finish();
      for (const view of goal.views)
        if (view.materialized && !view.unpopulated && !views.has(view.id))
          await this.exec(`refresh materialized view ${qualifiedName(view)}`);
    }
    // A staged column gets its other attributes in the second round.
    for (let round = 0; round < 2; round++) graph = await this.reach(graph, goal);
    const left = difference(graph, goal, context.profile);
    if (left.length > 0)
      throw new SbtError('CANNOT_ROLL_BACK', `${objectsOf(left)} would not be as before ${plan.id}`, {
        hint: WRITE_A_MIGRATION,
      });
    for (const each of this.refills.filter((other) => !late.includes(other))) await this.refill(each);
    await advanceSequences();
    for (const name of this.result.restored) await markRestored(adapter, name);
    return this.result;
  }

  private async exec(sql: string): Promise<void> {
    await this.adapter.exec(sql);
    this.result.sql.push(sql);
  }

  /** Checks again what `foresee` did, now that no one can write. */
  private async carryLaterWrites(): Promise<void> {
    const { adapter, plan } = this;
    const { workspace, searchPath, overwrite } = this.context;
    const conflicts: Conflict[] = [];
    for (const derivation of plan.derivations) {
      const table = await tableOf(adapter, derivation.table);
      if (!table) continue;
      await adapter.exec(`lock table ${ownRows(table)} in access exclusive mode`);
      await whileAltered(adapter, unforceRls(table), () =>
        withSettings(adapter, { search_path: searchPath }, async () => {
          const { column, conflicts: found } = await findLaterWrites(adapter, plan, derivation, table);
          conflicts.push(...found.filter(({ canOverwrite }) => !(overwrite && canOverwrite)));
          if (derivation.kind === 'table' && found.length > 0) this.overwritten.add(idOf(derivation.table));
          if (!column || conflicts.length > 0) return;
          const values = await CarriedValues.compute(adapter, column, workspace.newName(), found.length > 0);
          if (values) this.carried.push(values);
          if (column.isInPlace)
            this.settleConversion(
              column.derivation.original,
              column.derivation.target.original,
              values !== undefined || found.length === 0,
            );
        }),
      );
    }
    refuseConflicts(plan.id, conflicts);
    await this.keep(this.carried.flatMap(({ overwritten }) => overwritten));
  }

  /** The column's old values come by its change of type, and not by a refill. */
  private settleConversion(table: Refill['table'], column: string | undefined, isCovered: boolean): void {
    const own = this.refills.filter(
      (each) =>
        this.plan.artifacts.get(each.artifact)?.kind !== 'soft_drop_column' &&
        idOf(each.table) === idOf(table) &&
        each.column === column,
    );
    this.refills = this.refills.filter((each) => !own.includes(each));
    this.result.restored.push(...own.map(({ artifact }) => artifact));
    if (isCovered) this.covered.add(`${idOf(table)}.${column}`);
  }

  /** A rebuilt table is filled from the copy of today's rows that this makes. */
  private async keepAdditions(): Promise<void> {
    const { plan } = this;
    const additions = ownAdditions(plan);
    const isComputed = (loss: DataLoss): boolean =>
      'column' in loss &&
      plan.start.tables.some(
        ({ schema, name, columns }) =>
          schema === loss.schema &&
          name === loss.table &&
          columns.some((column) => column.name === loss.column && column.generated),
      );
    const kept = await this.keep(additions.filter((loss) => !isComputed(loss)));
    // Once they are dropped, their names can stand for something else.
    for (const addition of plan.reusesNames ? [] : plan.additions) this.covered.add(describeLoss(addition));
    for (const derivation of plan.derivations) {
      if (derivation.kind !== 'table' || !derivation.rebuilt || this.overwritten.has(derivation.rebuilt.id)) continue;
      const { id } = derivation.rebuilt;
      const outdated = this.refills.filter(({ table, kind }) => kind === 'dropTable' && idOf(table) === id);
      this.refills = this.refills.filter((each) => !outdated.includes(each));
      const today = kept.find(({ loss }) => describeLoss(loss) === id);
      if (today)
        this.refills.unshift({
          artifact: today.name,
          kind: 'dropTable',
          table: derivation.table,
          names: ({ name }) => name,
        });
    }
  }

  private async clearEmptiedTables(): Promise<void> {
    const tables = this.plan.tables
      .filter(({ original }) =>
        this.refills.some(({ kind, table }) => kind === 'truncate' && original && idOf(table) === idOf(original)),
      )
      .map(({ name }) => name);
    await this.keep(tables.map(({ schema, name }) => ({ kind: 'truncate', schema, table: name })));
    if (tables.length > 0) await this.exec(`truncate ${tables.map(qualifiedName).join(', ')}`);
  }

  private async keep(losses: DataLoss[]): ReturnType<typeof keepLosses> {
    if (losses.length === 0) return [];
    const { workspace, schema } = this.context;
    const options = {
      copies: this.prepared.copies,
      schemaAround: () => schema.graph,
      onNote: workspace.options.onNote,
    };
    const kept = await keepLosses(
      this.adapter,
      losses,
      { migrationId: `rollback of ${this.plan.id}`, stepIndex: 0 },
      options,
    );
    this.result.kept.push(...kept.map(({ name }) => name));
    return kept;
  }

  /** Gives the schema that it ends in. */
  private async reach(from: SchemaGraph, to: SchemaGraph): Promise<SchemaGraph> {
    const ops = difference(from, to, this.context.profile);
    if (ops.length === 0) return from;
    assertSupported(ops);
    await this.keep(lossesOf(ops, from).filter((loss) => !this.covered.has(describeLoss(loss))));
    for (const op of ops) {
      await this.adapter.exec(this.sqlFor(op));
      this.result.sql.push(op.sql);
    }
    return this.context.schema.read();
  }

  private sqlFor(op: MigrationOp): string {
    const key = `${op.kind} ${op.objectId}`;
    if (this.adopted.has(key)) return op.sql;
    this.adopted.add(key);
    const values =
      op.kind === 'alterColumnType' ? this.carried.find(({ objectId }) => objectId === op.objectId) : undefined;
    return values?.conversionSql() ?? this.prepared.staged.sqlFor(op);
  }

  private async refill(each: Refill): Promise<void> {
    const isStaged =
      this.prepared.filled.has(each.artifact) && this.adopted.has(`addColumn ${idOf(each.table)}.${each.column}`);
    if (isStaged || (await this.putBack(each))) this.result.restored.push(each.artifact);
  }

  /** Gives false for a sequence that did not exist before the migration. */
  private async putBack(
    { artifact: name, kind, table: place, names }: Refill,
    workspace?: Workspace,
  ): Promise<boolean> {
    const { adapter } = this;
    const artifact = this.plan.artifacts.get(name) ?? (await requireRows(adapter, name));
    if (kind === 'dropSequence')
      return (await attempt(adapter, () => restorePosition(adapter, artifact))) !== undefined;
    if (artifact.kind === 'archive_column') throw cannotRestore(artifact, 'its table had no key to match the rows by');
    const table = await tableOf(adapter, place);
    if (!table) throw cannotRestore(artifact, `${idOf(place)} is gone`);
    await refill(adapter, artifact, table, { names, isStrict: true, workspace });
    return true;
  }
}
