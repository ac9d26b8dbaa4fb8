import type { Audit } from '@sbtools/access';
import type { SourceLocation } from '@sbtools/schema';
import type { RuleInfo } from '../statements/rule.js';

export interface Report extends Partial<Pick<RuleInfo, 'severity' | 'category'>> {
  object: {
    id: string;
    origin?: SourceLocation;
    definedAt?: SourceLocation;
    changedAt?: SourceLocation;
    uncertain?: boolean;
  };
  message: string;
  fix?: string;
  variant?: string;
  /** Where it is, if not where the object was made. */
  at?: SourceLocation & { endLine?: number };
}

export interface SchemaRule extends RuleInfo {
  check(audit: Audit): Report[];
}
