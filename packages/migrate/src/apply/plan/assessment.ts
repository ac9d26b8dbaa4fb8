import { objectId, type SchemaGraph, type Table } from '@sbtools/schema';
import type { Change, ChangeOf, Name } from '@sbtools/sql/changes';
import { tablesLosingAttribute, truncatedTables } from '@sbtools/sql/effects';
import type { Catalog, FoldEvent, Outcome } from '@sbtools/sql/fold';
import { isFill, replacementOf } from '../../change-column/replacement.js';
import type { StepEvent } from '../../ledger/lineage.js';
import type { DataLoss } from '../../recovery/index.js';
import type { RiskCode } from '../../risk/index.js';
import type { Destruction } from '../migration.js';
import { batchingObstacle } from './batching.js';
import { blockingWorkOf, isNarrowing } from './blocking-work.js';
import { buildsWrite, codeRunBy } from './dynamic-sql.js';
import { isPermanent, renameEvent, runsUnknownCode, sideEffectOf, tableName } from './events.js';
import { hiddenDeletes } from './hidden-deletes.js';
import { PendingWrites, type TableContents } from './pending-writes.js';
import { type Probe, probesOf } from './probes.js';
import { reusedValuesQuery } from './sequence-restart.js';
import { baseRiskOf } from './step-kind.js';
import { possibleTargets, setsPathAtRunTime } from './unknown-path.js';

/** A risk that exists only if a table has rows. Without `contents`, if any has. */
export interface Hazard {
  code: RiskCode;
  contents?: TableContents;
  /** The data at stake, under the names that it has just before the step. */
  loss?: DataLoss;
  /** The same data under the target's names, if it is there already. */
  lossOnTarget?: DataLoss;
  /** The table that the loss is in, as the step finds it. */
  table?: Table;
  /** The id of a table that code may delete from. If the fold then follows that code, it knows better. */
  guessedFor?: string;
  /** The risk also needs this query to find a row on the target. */
  query?: string;
}

/** What the fold shows of one step. */
export interface StepFacts {
  codes: RiskCode[];
  hazards: Hazard[];
  events: StepEvent[];
  probes: Probe[];
  /** The blocks and function bodies that it runs. */
  code: string;
  /** What it destroys that no hazard or event names. */
  foreseen: Destruction[];
  /** It runs under a search path that is not known, or fires a trigger that can destroy data. */
  mayRunAnything?: boolean;
  /** For a tenant: a shared table that an unqualified name would find. */
  strayTable?: string;
  /** For a tenant: it changes something outside the tenant's schema. */
  changesShared?: boolean;
  isBackfill?: boolean;
  /** For a backfill: why batches would not give the same result. */
  batchingObstacle?: string;
}

/** Watches the pending steps being folded onto the target's schema. */
export class Assessment {
  private readonly writes: PendingWrites;
  /** Each table as it was last seen, since the catalog forgets one that is dropped. */
  private readonly seen: Map<string, Table>;
  /** What the current change does, unless it turns out to be skipped. */
  private tentative: Omit<StepFacts, 'code' | 'foreseen'> = noFacts();

  /** The ids of columns about to be dropped whose every value another column holds. */
  private readonly replaced = new Set<string>();

  /** The file in which code has set the search path to something unknown. */
  private fileWithUnknownPath: FoldEvent['file'] | undefined;

  constructor(private readonly graph: SchemaGraph) {
    this.writes = new PendingWrites(graph);
    this.seen = new Map(graph.tables.map((table) => [table.id, table]));
  }

  before(step: FoldEvent, facts: StepFacts): void {
    const { change, catalog } = step;
    const { writes } = this;
    const rename = renameEvent(change, catalog);
    const blocking = blockingWorkOf(step).filter(({ table }) => isPermanent(table));
    this.tentative = {
      codes: [this.isAboutNewTables(change, catalog) ? 'CREATES_OBJECT' : baseRiskOf(change)],
      hazards: blocking.map(({ code, table }) => ({ code, contents: writes.contentsOf(table) })),
      events: rename ? [rename] : [],
      probes: step.conditional || step.guarded ? [] : probesOf(step, writes),
    };
    const what = sideEffectOf(change, catalog);
    if (what) this.tentative.events.push({ kind: 'irreversible', what });
    if (runsUnknownCode(change, catalog)) this.tentative.codes.push('UNKNOWN_EFFECT');
    const code = codeRunBy(step);
    facts.code += code;
    if (runsUnknownCode(change, catalog) || buildsWrite(code)) writes.writeAnywhere();
    this.followPath(step, code, facts);
    for (const table of hiddenDeletes(step)) {
      facts.foreseen.push({ kind: 'deleteRows', schema: table.schema, table: table.name });
      this.tentative.hazards.push({ ...this.deletion(table), guessedFor: table.id });
      if (!what) this.tentative.events.push({ kind: 'irreversible', what: `may delete rows from ${table.id}` });
    }
    if (change.kind === 'data') this.write(change, catalog, facts);
    if (change.kind === 'data' && facts.isBackfill)
      facts.batchingObstacle = batchingObstacle(change, step.text(), catalog);
    if (change.kind === 'truncate') this.truncate(change, catalog, facts);
    if (change.kind === 'alterTable') this.alter(change, catalog, facts);
    const restart = reusedValuesQuery(step);
    if (restart) {
      const owner = catalog.table(restart.sequence.ownedBy?.table ?? '');
      this.tentative.hazards.push({
        code: 'RESTARTS_SEQUENCE',
        query: restart.query,
        contents: owner && writes.contentsOf(owner),
      });
    }
    const checksRows =
      change.kind === 'createIndex'
        ? change.unique
        : change.kind === 'alterTable' && change.action === 'validateConstraint';
    if (checksRows && !this.isAboutNewTables(change, catalog)) this.tentative.codes.push('MAY_FAIL_ON_ROWS');
    if (change.kind === 'drop') this.dropStatefulObject(change, catalog, facts);
  }

  after({ change, catalog }: FoldEvent, outcome: Outcome, facts: StepFacts): void {
    if (outcome.skipped) return;
    const { codes, hazards, events, probes } = this.tentative;
    facts.codes.push(...codes);
    facts.hazards.push(...hazards);
    facts.probes.push(...probes);
    for (const event of events) this.record(event, facts, catalog);
    this.drop(outcome, facts);

    const made = new Set(outcome.created.filter(({ column }) => column === undefined).map(({ id }) => id));
    for (const { kind, id, column } of outcome.created) {
      const table = kind === 'table' ? catalog.table(id) : undefined;
      if (!isPermanent(table) || (column !== undefined && made.has(id))) continue;
      this.record({ kind: 'create', table: tableName(table), column }, facts, catalog);
      const added = table.columns.find(({ name }) => name === column);
      if (added && !added.default && !added.identity) this.writes.addEmptyColumn(table, added.name);
      const isCopy = change.kind === 'createTable' && change.query && !change.withNoData;
      if (isCopy) this.writes.write(catalog, table, { fills: true, copies: true, removes: false });
    }
  }

  /** A constraint, policy or grant on a table that pending steps make affects no client, as `migrate generate` rates it. */
  private isAboutNewTables(change: Change, catalog: Catalog): boolean {
    const isNew = (name: Name): boolean => {
      const table = catalog.table(name);
      return table !== undefined && this.writes.lineage.of(table).original === undefined;
    };
    if (change.kind === 'grant')
      return change.objects.length > 0 && change.objects.every((object) => object.type === 'table' && isNew(object));
    if (change.kind === 'alterTable') return !/^(attachPartition|inherit)$/.test(change.action) && isNew(change.table);
    return (
      (change.kind === 'createPolicy' || change.kind === 'createTrigger' || change.kind === 'createIndex') &&
      isNew(change.table)
    );
  }

  /** Once the search path is unknown, a destructive statement is checked for every table that it could mean. */
  private followPath({ change, file, outer, statement, text }: FoldEvent, code: string, facts: StepFacts): void {
    if (setsPathAtRunTime(change.kind === 'select' ? `${text()};${code}` : code)) this.fileWithUnknownPath = file;
    else if (change.kind === 'set' && change.name === 'search_path' && statement === outer)
      this.fileWithUnknownPath = undefined;
    if (this.fileWithUnknownPath !== file) return;
    facts.mayRunAnything = true;
    this.tentative.probes = [];
    // A step in a transaction keeps just what it turns out to destroy. One that commits must keep all that it might.
    const commits = /\bcommit\b/i.test(facts.code);
    for (const { code: risk, kind, table, column } of possibleTargets(change, this.graph)) {
      const hazard =
        kind && commits
          ? this.lose(risk, kind, table, column, facts)
          : { code: risk, contents: this.writes.contentsOf(table) };
      facts.hazards.push(hazard);
    }
  }

  private record(event: StepEvent, facts: StepFacts, catalog?: Catalog): void {
    facts.events.push(event);
    this.writes.follow(event);
    const names = event.kind === 'renameSchema' ? this.writes.lineage.all().map(({ name }) => name) : [];
    if ('table' in event) names.push(event.kind === 'renameTable' ? event.to : event.table);
    for (const table of names.map((name) => catalog?.table(name))) if (table) this.seen.set(table.id, table);
  }

  private lose(
    code: RiskCode,
    kind: DataLoss['kind'],
    table: Table,
    column: string | undefined,
    facts: StepFacts,
  ): Hazard {
    if (column === undefined) facts.hazards = facts.hazards.filter(({ guessedFor }) => guessedFor !== table.id);
    const contents = this.writes.contentsOf(table);
    const lossOf = (name: { schema: string; name: string }, columnName: string | undefined): DataLoss | undefined => {
      const place = { schema: name.schema, table: name.name };
      if (kind !== 'dropColumn' && kind !== 'narrowColumn') return { kind, ...place };
      return columnName === undefined ? undefined : { kind, ...place, column: columnName };
    };
    // A DO block can rename what it then drops, and the copy is made before the block.
    let [name, columnName] = [tableName(table), column];
    for (const event of facts.events.toReversed()) {
      if (event.kind === 'renameTable' && objectId(event.to.schema, event.to.name) === objectId(name.schema, name.name))
        name = event.table;
      if (event.kind === 'renameColumn' && event.table.name === name.name && event.to === columnName)
        columnName = event.column;
    }
    const { original } = contents.line;
    const lossOnTarget = original && lossOf(original, column && this.writes.targetColumn(table, column));
    return { code, contents, table, loss: lossOf(name, columnName), lossOnTarget };
  }

  private drop({ dropped }: Outcome, facts: StepFacts): void {
    if (dropped.some(({ kind, id }) => kind === 'extension' && this.graph.extensions.some((each) => each.id === id))) {
      facts.hazards.push({ code: 'DROPS_EXTENSION' });
    }
    const gone = dropped.filter(({ kind }) => kind === 'table');
    const keys = new Set(gone.map(({ id, column }) => `${id}\0${column ?? ''}`));
    const events: StepEvent[] = [];
    const hazards: Hazard[] = [];
    for (const { id, column } of gone) {
      const table = this.seen.get(id);
      if (!table || (column !== undefined && keys.has(`${id}\0`))) continue;
      events.push({ kind: 'drop', table: tableName(table), column });
      const goesWithParent = table.partitionOf && keys.has(`${table.partitionOf.table}\0${column ?? ''}`);
      if (goesWithParent || table.kind === 'foreign') continue;
      if (column === undefined) hazards.push(this.lose('DROPS_TABLE', 'dropTable', table, column, facts));
      else if (!this.replaced.delete(`${id}.${column}`) && this.holdsValues(table, column))
        hazards.push(this.lose('DROPS_COLUMN', 'dropColumn', table, column, facts));
    }
    // A sequence that a column owns is kept with that column.
    for (const { id, schema, name, ownedBy } of dropped.length > 0 ? this.graph.sequences : []) {
      const isKept = facts.hazards.some(
        ({ loss }) => loss?.kind === 'dropSequence' && objectId(loss.schema, loss.table) === id,
      );
      if (!ownedBy && !isKept && dropped.some((each) => each.kind === 'sequence' && each.id === id))
        hazards.push({ code: 'DROPS_SEQUENCE', loss: { kind: 'dropSequence', schema, table: name } });
    }
    facts.hazards.push(...hazards);
    for (const event of events) this.record(event, facts);
  }

  /** Rows that the pending files themselves spell out are not the target's to lose. */
  private deletion(table: Table): Hazard {
    const contents = this.writes.contentsOf(table);
    return { code: 'DELETES_ROWS', contents: { ...contents, mayBeFilled: contents.mayHoldCopies } };
  }

  private holdsValues(table: Table, column: string): boolean {
    return !this.writes.isEmptyColumn(table, column) && !table.columns.find(({ name }) => name === column)?.generated;
  }

  private write(change: ChangeOf<'data'>, catalog: Catalog, facts: StepFacts): void {
    const { writes, tentative } = this;
    const table = catalog.table(change.table);
    if (!table) {
      writes.writeAnywhere();
      tentative.events.push({ kind: 'irreversible', what: `writes through ${change.table.name}` });
    }
    if (!isPermanent(table)) return;
    const verbs = change.mergeActions ?? [
      change.verb === 'update' || change.verb === 'delete' ? change.verb : 'insert',
    ];
    const contents = writes.contentsOf(table);
    const emptiesTable = change.verb === 'delete' && !change.filtered && !change.joined;
    if (emptiesTable) tentative.hazards.push(this.lose('TRUNCATES_TABLE', 'truncate', table, undefined, facts));
    else if (verbs.includes('delete')) tentative.hazards.push(this.deletion(table));
    if (verbs.some((verb) => verb !== 'insert')) tentative.hazards.push({ code: 'UPDATES_ROWS', contents });
    const cascades = catalog
      .referencing(table.id)
      .some(({ constraint }) => /ON DELETE (CASCADE|SET)/i.test(constraint.definition));
    if (emptiesTable && cascades) tentative.hazards.push({ code: 'DELETES_ROWS', contents });
    const leavesNothingToUndo =
      (emptiesTable && !cascades) || (change.verb === 'update' && isFill(table, change.columns, catalog));
    for (const verb of leavesNothingToUndo ? [] : verbs) {
      tentative.events.push({
        kind: 'write',
        table: tableName(table),
        verb,
        columns: verb === 'update' ? change.columns : undefined,
      });
    }

    const fills = verbs.includes('insert');
    writes.write(catalog, table, {
      fills,
      copies: fills && Boolean(change.uses.relations),
      removes: verbs.includes('delete'),
    });
    const writesElsewhere = (id: string): boolean =>
      /\b(insert|update|delete|execute|perform)\b/i.test(catalog.function(id)?.body ?? '');
    const canDestroy = (id: string): boolean => /\b(truncate|drop)\b/i.test(catalog.function(id)?.body ?? '');
    facts.mayRunAnything ||= catalog.triggers(table.id).some((trigger) => canDestroy(trigger.function));
    if (catalog.triggers(table.id).some((trigger) => writesElsewhere(trigger.function))) writes.writeAnywhere();
  }

  private truncate(change: ChangeOf<'truncate'>, catalog: Catalog, facts: StepFacts): void {
    const tables = new Map(
      truncatedTables(change, catalog)
        .filter(isPermanent)
        .map((table) => [table.id, table]),
    );
    for (const table of tables.values()) {
      if (!tables.has(table.partitionOf?.table ?? ''))
        this.tentative.hazards.push(this.lose('TRUNCATES_TABLE', 'truncate', table, undefined, facts));
      this.writes.write(catalog, table, { fills: false, copies: false, removes: true });
    }
  }

  private alter(change: ChangeOf<'alterTable'>, catalog: Catalog, facts: StepFacts): void {
    for (const holder of tablesLosingAttribute(change, catalog)) {
      this.tentative.hazards.push({ code: 'LOSES_DATA', contents: this.writes.contentsOf(holder) });
      this.tentative.events.push({ kind: 'irreversible', what: `drops a part of the values in ${holder.id}` });
    }
    const type = change.action === 'dropColumn' && catalog.type(change.table);
    if (type)
      facts.foreseen.push({ kind: 'dropAttribute', schema: type.schema, table: type.name, column: change.column });
    const table = catalog.table(change.table);
    if (!isPermanent(table)) return;
    this.seen.set(table.id, table);
    if (change.action === 'attachPartition')
      this.writes.write(catalog, table, { fills: true, copies: true, removes: false });
    const identity =
      change.action === 'dropIdentity' && table.columns.find(({ name }) => name === change.column)?.identitySequence;
    if (identity)
      this.tentative.hazards.push({
        code: 'ALTERS_OBJECT',
        loss: { kind: 'dropSequence', schema: table.schema, table: identity.name },
      });
    const replacement = change.action === 'dropColumn' && replacementOf(table, change.column, catalog);
    if (replacement) {
      // A restored column would miss the writes made since, and the trigger would then copy it over them.
      const what = `ends the change of ${table.id}.${change.column}, which only another sbt change-column takes back`;
      this.tentative.events.push({ kind: 'irreversible', what });
      if (replacement.isExact) this.replaced.add(`${table.id}.${change.column}`);
    }
    if (change.action !== 'setType') return;
    facts.foreseen.push({ kind: 'narrowColumn', schema: table.schema, table: table.name, column: change.column });
    if (this.holdsValues(table, change.column) && isNarrowing(change, table, catalog)) {
      this.tentative.hazards.push(this.lose('NARROWS_TYPE', 'narrowColumn', table, change.column, facts));
    }
    this.writes.retype(table, change.column);
  }

  /** Sequences and extensions hold state outside any table. */
  private dropStatefulObject({ object }: ChangeOf<'drop'>, catalog: Catalog, facts: StepFacts): void {
    if (object.type === 'extension' && this.graph.extensions.some(({ name }) => name === object.name)) {
      this.tentative.hazards.push({ code: 'DROPS_EXTENSION' });
    }
    const sequence = object.type === 'sequence' && catalog.sequence(object);
    if (sequence) facts.foreseen.push({ kind: 'dropSequence', schema: sequence.schema, table: sequence.name });
    if (sequence && !sequence.origin)
      this.tentative.hazards.push({
        code: 'DROPS_SEQUENCE',
        loss: { kind: 'dropSequence', schema: sequence.schema, table: sequence.name },
      });
  }
}

export const noFacts = (): StepFacts => ({ codes: [], hazards: [], events: [], probes: [], code: '', foreseen: [] });
