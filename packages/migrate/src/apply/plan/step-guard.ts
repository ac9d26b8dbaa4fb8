import type { Change } from '@sbtools/sql/changes';
import type { Destruction, StepGuard } from '../migration.js';
import type { FoldedStep } from './fold-pending.js';

const HARMLESS_CALLS = new Set(['setval', 'set_config']);

function canDestroy(change: Change): boolean {
  switch (change.kind) {
    case 'do':
    case 'opaque':
    case 'syntaxError':
    case 'truncate':
    case 'dropOwned':
    case 'updateExtension':
      return true;
    case 'createTable':
      return Boolean(change.query?.calls);
    case 'select':
      return Boolean(change.isCall || change.uses.calls?.some(({ name }) => !HARMLESS_CALLS.has(name)));
    case 'drop':
      return Boolean(change.cascade) || ['table', 'sequence', 'other'].includes(change.object.type);
    case 'alterTable':
      return ['dropColumn', 'dropIdentity', 'setType'].includes(change.action);
    case 'other':
      return /^(Drop|Alter|Execute|Explain)/.test(change.statement) && !change.noTransaction;
    default:
      return false;
  }
}

/** Undefined for a step that cannot destroy data, whatever its names resolve to. */
export function guardOf({ step, facts }: FoldedStep): StepGuard | undefined {
  const runsUnknownCode =
    facts.mayRunAnything || facts.codes.includes('UNKNOWN_EFFECT') || /\bexecute\b/i.test(facts.code);
  if (step.backfill || !(runsUnknownCode || facts.code || step.changes.some(canDestroy))) return undefined;
  const foreseen: Destruction[] = [...facts.foreseen, ...facts.hazards.flatMap(({ loss }) => loss ?? [])];
  for (const event of facts.events) {
    if (event.kind !== 'drop' && !(event.kind === 'write' && event.verb === 'delete')) continue;
    const place = { schema: event.table.schema, table: event.table.name };
    if (event.kind === 'write') foreseen.push({ kind: 'deleteRows', ...place });
    else
      foreseen.push({ kind: event.column === undefined ? 'dropTable' : 'dropColumn', ...place, column: event.column });
  }
  return { foreseen, countsDeletes: runsUnknownCode };
}
