import type { Change } from '@sbtools/sql/changes';
import type { MigrationStatement } from '../migration.js';
import { REACH, type Reach } from './schema-tracker.js';

const LOCKS_WHAT_IT_CHANGES: ReadonlySet<Change['kind']> = new Set([
  'createTable',
  'createIndex',
  'createView',
  'createSequence',
  'alterSequence',
  'createFunction',
  'alterFunction',
  'createTrigger',
  'createPolicy',
  'alterPolicy',
  'comment',
  'drop',
  'data',
  'truncate',
  'set',
  'lock',
  'transaction',
]);

function reachOf(change: Change): Reach {
  if (LOCKS_WHAT_IT_CHANGES.has(change.kind)) return REACH.locked;
  if (change.kind === 'alterTable') {
    // USING INDEX renames the index.
    return change.action === 'addConstraint' && change.constraint.usingIndex ? REACH.dependants : REACH.locked;
  }
  const keepsNames = ['grant', 'setOwner', 'createType', 'addEnumLabel', 'alterDomain'].includes(change.kind);
  return keepsNames ? REACH.rewritten : REACH.dependants;
}

export function reachOfSteps(steps: readonly MigrationStatement[]): Reach {
  let reach: Reach = REACH.locked;
  for (const { changes } of steps) {
    for (const each of changes.length > 0 ? changes.map(reachOf) : [REACH.dependants]) if (each > reach) reach = each;
  }
  return reach;
}
