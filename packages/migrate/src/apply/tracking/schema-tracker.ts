import { type Adapter, introspect, readSomeObjects } from '@sbtools/postgres';
import { isPlatformSchema, type Profile, type SchemaGraph } from '@sbtools/schema';
import {
  applyPartChanges,
  changedParts,
  type PartChanges,
  type PartKind,
  partKey,
  type SchemaParts,
  splitSchema,
} from '../../ledger/schema-parts.js';
import { PLAN_SETTINGS, PreparedQueries } from './prepared.js';
import type { SchemasRead, Tenant } from './tenant-reader.js';
import { CATALOG_INDEX, DEPENDANTS, REWRITTEN, TOUCHED, type TouchedRow } from './touched-queries.js';
import { TRACKING_SETTINGS } from './tracking-settings.js';

/** How far to look for what statements changed, beyond what they locked. Each level includes the one before. */
export const REACH = { locked: 0, rewritten: 1, dependants: 2 } as const;
export type Reach = (typeof REACH)[keyof typeof REACH];

interface CatalogIndex {
  untraced: number[];
  schemas: Map<number, string>;
  /** The part that each relation, routine and type is stored in. An entry remains after its object is dropped. */
  keys: Map<number, string>;
  /** A routine's part holds all the overloads of its name. */
  overloads: Map<string, number[]>;
  isCounting: boolean;
}

export interface Capture {
  changes: PartChanges;
  /** Call it once the transaction has committed. */
  accept(): void;
}

const PART_KINDS: Readonly<Record<string, PartKind>> = { pg_proc: 'routine', pg_type: 'type' };

function remember(index: CatalogIndex, oid: number, kind: PartKind, key: string): void {
  if (index.keys.get(oid) === key) return;
  index.keys.set(oid, key);
  if (kind === 'routine') index.overloads.set(key, [...(index.overloads.get(key) ?? []), oid]);
}

function indexOf({ reader: { server } }: Tenant, { schemas, rows }: SchemasRead): CatalogIndex {
  const index: CatalogIndex = { ...server, schemas, keys: new Map(), overloads: new Map() };
  for (const { kind, oid, schema, name } of rows) {
    if (schema === null || name === null) continue;
    const partKind = PART_KINDS[kind] ?? 'relation';
    remember(index, oid, partKind, partKey(partKind, { schema: schemas.get(schema) ?? '', name }));
  }
  return index;
}

/** Follows a database's schema through a run, reading again only what each migration touched. */
export class SchemaTracker {
  readonly parts: SchemaParts;
  readonly prepared: PreparedQueries;
  private index: CatalogIndex | undefined;
  private touched = new Set<number>();
  private needsFullRead = false;

  constructor(
    private readonly adapter: Adapter,
    private readonly profile: Profile,
    private readonly start: SchemaGraph,
    private readonly tenant?: Tenant,
  ) {
    this.parts = splitSchema(tenant?.start?.graph ?? start);
    this.prepared = tenant?.reader.prepared ?? new PreparedQueries(adapter);
  }

  /** Call it before the first change. */
  async begin(): Promise<void> {
    const { tenant } = this;
    this.index = tenant?.start ? indexOf(tenant, tenant.start) : await this.readCatalogIndex();
  }

  /** A tenant's prepared queries serve the next tenant too. */
  async end(): Promise<void> {
    if (!this.tenant) await this.prepared.release();
  }

  /** Reads these relations once, outside a transaction, so that the queries are planned before any lock is held. */
  async warmUp(oids: readonly number[], reach: Reach): Promise<void> {
    const { touched, needsFullRead } = this;
    if (this.tenant || needsFullRead) return;
    this.touched = new Set(oids);
    try {
      await this.adapter.exec(`begin; ${TRACKING_SETTINGS}`);
      await this.capture(reach);
    } finally {
      Object.assign(this, { touched, needsFullRead });
      await this.adapter.exec('rollback');
    }
  }

  /** Notes a change that was made outside any transaction. Without an oid, it can have been anything. */
  note(oid?: number): void {
    if (oid === undefined) this.needsFullRead = true;
    else this.touched.add(oid);
  }

  /** All that `observe` would run, if that is one statement. A caller can send it along with other SQL. */
  observeSql(reach: Reach): string | undefined {
    if (reach !== REACH.locked || this.needsFullRead || !this.index?.isCounting) return undefined;
    return this.prepared.executeSql(TOUCHED, [[...this.touched], this.index.untraced]);
  }

  /** Notes what the open transaction has changed. `observed` are the rows of `observeSql`, if that was run. */
  async observe(reach: Reach, observed?: unknown[]): Promise<TouchedRow[]> {
    // The wider searches scan whole catalogs, which costs more than reading one tenant again.
    if (!this.index?.isCounting || (this.tenant && reach > REACH.locked)) this.needsFullRead = true;
    for (const sql of [REWRITTEN, DEPENDANTS].slice(0, this.needsFullRead ? 0 : reach)) {
      const rows = await this.prepared.run<{ oid: number; isUntraced?: boolean }>(sql, [[...this.touched]]);
      for (const { oid } of rows) this.touched.add(oid);
      this.needsFullRead ||= rows.some(({ isUntraced }) => isUntraced);
    }
    if (this.needsFullRead || !this.index) return [];
    const rows = (observed ??
      (await this.prepared.run(TOUCHED, [[...this.touched], this.index.untraced]))) as TouchedRow[];
    for (const { kind, oid } of rows) {
      if (kind === 'untraced') this.needsFullRead = true;
      else if (kind === 'changed') this.touched.add(oid);
    }
    return rows;
  }

  /** What differs from `parts`, as the open transaction sees it. */
  async capture(reach: Reach, observed?: unknown[]): Promise<Capture> {
    const rows = await this.observe(reach, observed);
    const { changes, accept } =
      this.needsFullRead || !this.index ? await this.readAll() : await this.readSome(rows, this.index);
    return {
      changes,
      accept: () => {
        accept();
        applyPartChanges(this.parts, changes);
        this.touched = new Set();
        this.needsFullRead = false;
      },
    };
  }

  private async readAll(): Promise<Capture> {
    const { tenant } = this;
    if (tenant) {
      const found = await tenant.reader.readInTransaction([tenant.schema]);
      const accept = (): void => {
        this.index = indexOf(tenant, found);
      };
      return { changes: changedParts(this.parts, splitSchema(found.graph)), accept };
    }
    await this.adapter.exec(
      Object.keys(PLAN_SETTINGS)
        .map((name) => `set local ${name} to default`)
        .join(';'),
    );
    const graph = await introspect(this.adapter, { profile: this.profile });
    const index = await this.readCatalogIndex();
    const accept = (): void => {
      this.index = index;
    };
    return { changes: changedParts(this.parts, splitSchema(graph)), accept };
  }

  private async readSome(rows: readonly TouchedRow[], index: CatalogIndex): Promise<Capture> {
    const oids = new Map<string, number[]>();
    const choose = (catalog: string, oid: number): unknown => oids.get(catalog)?.push(oid) ?? oids.set(catalog, [oid]);
    const keys = new Set<string>();
    const named: [oid: number, kind: PartKind, key: string][] = [];
    for (const { kind, oid, schema, name } of rows) {
      const formerKey = kind === 'changed' && index.keys.get(oid);
      if (formerKey) keys.add(formerKey);
      if (kind !== 'changed') choose(kind, oid);
      if (schema === null || name === null) continue;
      const partKind = PART_KINDS[kind] ?? 'relation';
      const key = partKey(partKind, { schema: index.schemas.get(schema) ?? '', name });
      keys.add(key);
      named.push([oid, partKind, key]);
    }
    for (const key of keys) for (const oid of index.overloads.get(key) ?? []) choose('pg_proc', oid);

    const userSchemas = [...index.schemas].filter(([, name]) => !isPlatformSchema(name, this.profile));
    const choice = {
      profile: this.profile,
      version: this.start.postgresVersion ?? 0,
      userSchemas: userSchemas.map(([oid]) => oid),
      oids,
    };
    const found = oids.size > 0 ? await readSomeObjects((sql, params) => this.prepared.run(sql, params), choice) : {};
    const accept = (): void => {
      // An oid that is kept for a dropped object would later remove the part of one that has taken its name.
      for (const { kind, oid } of rows)
        if (kind === 'changed' && !named.some(([found]) => found === oid)) index.keys.delete(oid);
      for (const [oid, kind, key] of named) remember(index, oid, kind, key);
    };
    return { changes: changedParts(this.parts, splitSchema(found), keys), accept };
  }

  private async readCatalogIndex(): Promise<CatalogIndex | undefined> {
    type Row = Pick<CatalogIndex, 'untraced' | 'isCounting'> & {
      schemas: [number, string][];
      objects: [oid: number, kind: PartKind, schema: number, name: string][] | null;
    };
    if ((this.start.postgresVersion ?? 0) < 15) return undefined;
    // The counts of writes start from nothing in the next transaction.
    const [row] = await this.adapter.query<Row>(`${CATALOG_INDEX}, pg_stat_force_next_flush()`);
    if (!row) return undefined;
    const index: CatalogIndex = { ...row, schemas: new Map(row.schemas), keys: new Map(), overloads: new Map() };
    for (const [oid, kind, schema, name] of row.objects ?? []) {
      remember(index, oid, kind, partKey(kind, { schema: index.schemas.get(schema) ?? '', name }));
    }
    return index;
  }
}
