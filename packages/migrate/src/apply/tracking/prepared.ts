import type { Adapter } from '@sbtools/postgres';

type Parameter = readonly number[];

/** Forces one generic plan with index look-ups by oid, even if the catalogs are tiny when the query is prepared. */
export const PLAN_SETTINGS: Readonly<Record<string, string>> = {
  plan_cache_mode: 'force_generic_plan',
  enable_seqscan: 'off',
  enable_bitmapscan: 'off',
  enable_hashjoin: 'off',
  enable_mergejoin: 'off',
  enable_material: 'off',
  enable_memoize: 'off',
};

/** Queries that run for every migration, prepared once. Their parameters are lists of oids. */
export class PreparedQueries {
  private static count = 0;
  private readonly names = new Map<string, string>();

  constructor(private readonly adapter: Adapter) {}

  async run<Row>(sql: string, params: readonly Parameter[]): Promise<Row[]> {
    if (!this.names.has(sql)) {
      const name = `sbt_${++PreparedQueries.count}`;
      await this.adapter.exec(`prepare ${name} (${params.map(() => 'oid[]').join(', ')}) as ${sql}`);
      this.names.set(sql, name);
    }
    return (await this.adapter.exec(this.executeSql(sql, params) ?? '')).rows() as Row[];
  }

  /** The statement that runs a query, once it has been prepared. */
  executeSql(sql: string, params: readonly Parameter[]): string | undefined {
    const name = this.names.get(sql);
    return name && `execute ${name} (${params.map((oids) => `'{${oids.join(',')}}'`).join(', ')})`;
  }

  /** Call it after a DEALLOCATE ALL. */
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
