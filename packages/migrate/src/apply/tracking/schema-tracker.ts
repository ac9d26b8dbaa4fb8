import { type Adapter, introspect, PRINT_SETTINGS, readSomeObjects, setLocalSql } from '@sbtools/postgres';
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
import { PLAN_SETTINGS, PreparedQueries, type Send } from './prepared.js';
import { DEPENDANTS, REWRITTEN, SURVEY, TOUCHED } from './touched-queries.js';

/** How far to look for what statements changed, beyond what they locked. Each level includes the one before. */
export const REACH = { locked: 0, rewritten: 1, dependants: 2 } as const;
export type Reach = (typeof REACH)[keyof typeof REACH];

/** What `observe` and `capture` need in force, for the rest of the transaction. */
export const TRACKING_SETTINGS: string = setLocalSql({ ...PRINT_SETTINGS, ...PLAN_SETTINGS });

interface Survey {
  untraced: number[];
  schemas: Map<number, string>;
  /** The part that each relation, routine and type is stored in. It outlives an object that is dropped. */
  keys: Map<number, string>;
  /** A routine's part holds all the overloads of its name. */
  overloads: Map<string, number[]>;
  isCounting: boolean;
}

interface TouchedRow {
  kind: string;
  oid: number;
  schema: number | null;
  name: string | null;
}

export interface Capture {
  changes: PartChanges;
  /** Call it once the transaction has committed. */
  accept(): void;
}

const PART_KINDS: Readonly<Record<string, PartKind>> = { pg_proc: 'routine', pg_type: 'type' };

function remember(survey: Survey, oid: number, kind: PartKind, key: string): void {
  if (survey.keys.get(oid) === key) return;
  survey.keys.set(oid, key);
  if (kind === 'routine') survey.overloads.set(key, [...(survey.overloads.get(key) ?? []), oid]);
}

/** Follows a database's schema through a run, reading again only what each migration touched. */
export class SchemaTracker {
  readonly parts: SchemaParts;
  readonly prepared: PreparedQueries;
  private survey: Survey | undefined;
  private touched = new Set<number>();
  private isLost = false;

  constructor(
    private readonly adapter: Adapter,
    private readonly profile: Profile,
    private readonly start: SchemaGraph,
  ) {
    this.parts = splitSchema(start);
    this.prepared = new PreparedQueries(adapter);
  }

  /** Call it before the first change. */
  async begin(): Promise<void> {
    this.survey = await this.takeSurvey();
  }

  /** Notes a change that was made outside any transaction. Without an oid, it can have been anything. */
  note(oid?: number): void {
    if (oid === undefined) this.isLost = true;
    else this.touched.add(oid);
  }

  /** All that `observe` would run, if that is one statement. Sent behind the last step, it saves a round trip. */
  observeSql(reach: Reach): string | undefined {
    if (reach !== REACH.locked || this.isLost || !this.survey?.isCounting) return undefined;
    return this.prepared.executeSql(TOUCHED, [[...this.touched], this.survey.untraced]);
  }

  /** Notes what the open transaction has changed. `observed` are the rows of `observeSql`, if that was run. */
  async observe(reach: Reach, observed?: unknown[]): Promise<TouchedRow[]> {
    if (!this.survey?.isCounting) this.isLost = true;
    for (const sql of [REWRITTEN, DEPENDANTS].slice(0, this.isLost ? 0 : reach)) {
      const rows = await this.prepared.run<{ oid: number; isUntraced?: boolean }>(sql, [[...this.touched]]);
      for (const { oid } of rows) this.touched.add(oid);
      this.isLost ||= rows.some(({ isUntraced }) => isUntraced);
    }
    if (this.isLost || !this.survey) return [];
    const rows = (observed ??
      (await this.prepared.run(TOUCHED, [[...this.touched], this.survey.untraced]))) as TouchedRow[];
    for (const { kind, oid } of rows) {
      if (kind === 'untraced') this.isLost = true;
      else if (kind === 'changed') this.touched.add(oid);
    }
    return rows;
  }

  /** What differs from `parts`, as the open transaction sees it. `send` may be used once, for the last query. */
  async capture(reach: Reach, observed: unknown[] | undefined, send: Send): Promise<Capture> {
    const rows = await this.observe(reach, observed);
    const { changes, accept } =
      this.isLost || !this.survey ? await this.readAll() : await this.readSome(rows, this.survey, send);
    return {
      changes,
      accept: () => {
        accept();
        applyPartChanges(this.parts, changes);
        this.touched = new Set();
        this.isLost = false;
      },
    };
  }

  private async readAll(): Promise<Capture> {
    await this.adapter.exec(
      Object.keys(PLAN_SETTINGS)
        .map((name) => `set local ${name} to default`)
        .join(';'),
    );
    const graph = await introspect(this.adapter, { profile: this.profile });
    const survey = await this.takeSurvey();
    const accept = (): void => {
      this.survey = survey;
    };
    return { changes: changedParts(this.parts, splitSchema(graph)), accept };
  }

  private async readSome(rows: readonly TouchedRow[], survey: Survey, send: Send): Promise<Capture> {
    const oids = new Map<string, number[]>();
    const choose = (catalog: string, oid: number): unknown => oids.get(catalog)?.push(oid) ?? oids.set(catalog, [oid]);
    const keys = new Set<string>();
    const named: [oid: number, kind: PartKind, key: string][] = [];
    for (const { kind, oid, schema, name } of rows) {
      const formerKey = kind === 'changed' && survey.keys.get(oid);
      if (formerKey) keys.add(formerKey);
      if (kind !== 'changed') choose(kind, oid);
      if (schema === null || name === null) continue;
      const partKind = PART_KINDS[kind] ?? 'relation';
      const key = partKey(partKind, { schema: survey.schemas.get(schema) ?? '', name });
      keys.add(key);
      named.push([oid, partKind, key]);
    }
    for (const key of keys) for (const oid of survey.overloads.get(key) ?? []) choose('pg_proc', oid);

    const userSchemas = [...survey.schemas].filter(([, name]) => !isPlatformSchema(name, this.profile));
    const choice = {
      profile: this.profile,
      version: this.start.postgresVersion ?? 0,
      userSchemas: userSchemas.map(([oid]) => oid),
      oids,
    };
    const found =
      oids.size > 0 ? await readSomeObjects((sql, params) => this.prepared.run(sql, params, send), choice) : {};
    const accept = (): void => {
      // An oid that is kept for a dropped object would later remove the part of one that has taken its name.
      for (const { kind, oid } of rows)
        if (kind === 'changed' && !named.some(([found]) => found === oid)) survey.keys.delete(oid);
      for (const [oid, kind, key] of named) remember(survey, oid, kind, key);
    };
    return { changes: changedParts(this.parts, splitSchema(found), keys), accept };
  }

  private async takeSurvey(): Promise<Survey | undefined> {
    type Row = Pick<Survey, 'untraced' | 'isCounting'> & {
      schemas: [number, string][];
      objects: [oid: number, kind: PartKind, schema: number, name: string][] | null;
    };
    if ((this.start.postgresVersion ?? 0) < 15) return undefined;
    // The counts of writes start from nothing in the next transaction.
    const [row] = await this.adapter.query<Row>(`${SURVEY}, pg_stat_force_next_flush()`);
    if (!row) return undefined;
    const survey: Survey = { ...row, schemas: new Map(row.schemas), keys: new Map(), overloads: new Map() };
    for (const [oid, kind, schema, name] of row.objects ?? []) {
      remember(survey, oid, kind, partKey(kind, { schema: survey.schemas.get(schema) ?? '', name }));
    }
    return survey;
  }
}
