import type { IntentGraphData, ManagedStatus } from '@sbtools/sdk';
import type { Tone } from '../ui/tone.js';

export interface Entity {
  id: string;
  status: ManagedStatus;
  /** The graph keeps no score for an opaque table. */
  confidence?: number;
  note?: string;
}

export const STATUS_TONES: Record<ManagedStatus, Tone> = {
  managed: 'good',
  assisted: 'warn',
  opaque: 'bad',
  excluded: 'muted',
};

const PRESENCE_NOTES = { both: undefined, migrations: 'Only in the migrations', database: 'Only in the database' };

/** The status that a score gives, unless a person has chosen another. */
export const bandOf = (confidence: number): Exclude<ManagedStatus, 'excluded'> =>
  confidence >= 0.8 ? 'managed' : confidence >= 0.5 ? 'assisted' : 'opaque';

/** The graph's tables, the opaque ones included. */
export function entitiesOf({ entities, opaqueBlocks, managedScope }: IntentGraphData): Entity[] {
  const known = entities.map(({ id, managedStatus, confidence, driftDetails, presence }) => ({
    id,
    status: managedStatus,
    confidence,
    note: driftDetails ?? PRESENCE_NOTES[presence],
  }));
  const opaque = opaqueBlocks
    .filter(({ id }) => id.startsWith('entity:'))
    .map((block): Entity => {
      const id = block.id.slice('entity:'.length);
      const status = managedScope.explicitExclusions.includes(id) ? 'excluded' : 'opaque';
      return { id, status, note: 'Not explained by the migrations, so sbt leaves it alone' };
    });
  return [...known, ...opaque].sort((left, right) => (left.id < right.id ? -1 : 1));
}
