import { hashValue } from '@sbtools/sdk';
import type { ShadowVerificationOptions } from '../apply/options.js';
import type { MigrationPlan } from '../apply/plan/plan-migrations.js';
import { type ShadowReport, verifyOnShadow } from '../verify/verify-on-shadow.js';
import type { TargetSession } from './sessions.js';
import { shapeOf } from './shape.js';

/** Verifies once for all the targets that start from the same schema with the same files pending. */
export class FleetVerifier {
  private readonly reports = new Map<string, Promise<ShadowReport>>();
  /** One shadow at a time, since the embedded one takes most of a gigabyte. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: ShadowVerificationOptions) {}

  get count(): number {
    return this.reports.size;
  }

  verify({ adapter, tenant }: TargetSession, plan: MigrationPlan): Promise<ShadowReport> {
    const shape = shapeOf(tenant?.start?.graph ?? plan.graph, tenant?.schema);
    const key = hashValue([[...shape], plan.planHash, plan.migrations.map(({ progress }) => progress?.stepsDone ?? 0)]);
    const known = this.reports.get(key);
    if (known) return known;
    const report = this.queue.then(() => verifyOnShadow(adapter, plan, this.options));
    this.reports.set(key, report);
    this.queue = report.catch(() => {});
    return report;
  }
}
