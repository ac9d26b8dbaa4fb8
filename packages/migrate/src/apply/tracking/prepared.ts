import type { Adapter } from '@sbtools/postgres';

type Parameter = readonly number[];

/** Keeps one plan for each query, made for look-ups by oid however small the catalogs were at the time. */
export const PLAN_SETTINGS = `
  set local plan_cache_mode = force_generic_plan;
  set local enable_seqscan = off;
  set local enable_bitmapscan = off;
  set local enable_hashjoin = off;
  set local enable_mergejoin = off;
  set local enable_material = off`;

/** Queries that run for every migration, prepared once. Their parameters are lists of oids. */
export class PreparedQueries {
  private static count = 0;
  private readonly names = new Map<string, string>();

  constructor(private readonly adapter: Adapter) {}

  readonly run = async <Row>(sql: string, params: readonly Parameter[]): Promise<Row[]> => {
    let name = this.names.get(sql);
    if (name === undefined) {
      name = `sbt_${++PreparedQueries.count}`;
      await this.adapter.exec(`prepare ${name} (${params.map(() => 'oid[]').join(', ')}) as ${sql}`);
      this.names.set(sql, name);
    }
    return this.adapter.query<Row>(`execute ${name} (${params.map((oids) => `'{${oids.join(',')}}'`).join(', ')})`);
  };

  /** For after a DEALLOCATE ALL. */
  forget(): void {
    this.names.clear();
  }

  async release(): Promise<void> {
    const script = [...this.names.values()].map((name) => `deallocate ${name}`).join('; ');
    this.forget();
    // On a lost connection they are gone already.
    if (script) await this.adapter.exec(script).catch(() => {});
  }
}
