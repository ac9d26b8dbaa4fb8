import type { SchemaGraph, SourceLocation } from '@sbtools/schema';
import type { FoldNote } from '@sbtools/sdk';
import type { RuleInfo } from '../statements/rule.js';
import type { Answers } from './answers.js';
import type { Evaluator } from './evaluate/evaluator.js';
import type { World } from './evaluate/world.js';

/** A schema as the history leaves it, with a stranger for each API role. */
export interface Audit {
  graph: SchemaGraph;
  world: World;
  callers: Evaluator[];
  notes: FoldNote[];
  answers: Answers;
}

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
