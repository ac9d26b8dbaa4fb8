import type { Audit } from '@sbtools/access';
import type { SourceLocation } from '@sbtools/schema';
import type { RuleInfo } from '@sbtools/sdk';
import type { BaseReport } from '../report.js';

export interface Report extends Omit<BaseReport, 'objectId'> {
  object: {
    id: string;
    origin?: SourceLocation;
    definedAt?: SourceLocation;
    changedAt?: SourceLocation;
    uncertain?: boolean;
  };
}

/** Sees the schema as the history leaves it. */
export interface SchemaRule extends RuleInfo {
  target: 'schema';
  check(audit: Audit): Report[];
}
