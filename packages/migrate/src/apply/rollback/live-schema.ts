import { randomInt } from 'node:crypto';
import type { Adapter } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import { withoutTemporaryObjects } from '../../recovery/online/staged.js';
import { graphOfKeys } from '../tracking/parts-around.js';
import { REACH, SchemaTracker } from '../tracking/schema-tracker.js';
import { TRACKING_SETTINGS } from '../tracking/tracking-settings.js';
import type { RollbackPlan } from './plan.js';

/** The schema as the rollback's transaction sees it. It reads only what that transaction has touched. */
export class LiveSchema {
  private readonly tracker: SchemaTracker;
  private readonly keys: Set<string>;
  private readonly sparePrefix = `sbt_replaced_${randomInt(2 ** 31)}_`;
  private spareCount = 0;

  constructor(
    private readonly adapter: Adapter,
    { keys, profile }: RollbackPlan,
    start: SchemaGraph,
  ) {
    this.tracker = new SchemaTracker(adapter, profile, start);
    this.keys = new Set(keys);
  }

  /** Call it before the transaction, with the oids of the tables that it will lock. */
  async begin(tables: readonly number[]): Promise<void> {
    await this.tracker.begin();
    if (tables.length > 0) await this.tracker.warmUp(tables, REACH.dependants);
  }

  /** A name for an object that is in the way. The graph includes what has it, so the diff drops that. */
  spareName(): string {
    return `${this.sparePrefix}${++this.spareCount}`;
  }

  /** As it was last read. */
  get graph(): SchemaGraph {
    return withoutTemporaryObjects(graphOfKeys(this.tracker.parts, this.keys));
  }

  async read(): Promise<SchemaGraph> {
    await this.adapter.exec(`savepoint sbt_read; ${TRACKING_SETTINGS}`);
    const { changes, accept } = await this.tracker.capture(REACH.dependants);
    await this.adapter.exec('rollback to sbt_read; release sbt_read');
    accept();
    for (const key of changes.keys()) if (key.includes(this.sparePrefix)) this.keys.add(key);
    return this.graph;
  }

  close(): Promise<void> {
    return this.tracker.end();
  }
}
