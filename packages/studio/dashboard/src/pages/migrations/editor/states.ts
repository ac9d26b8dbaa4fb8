import type { ToolOutput } from '../../../api/tools.js';
import type { Tone } from '../../../ui/tone.js';

type MigrationState = ToolOutput<'migrate-status'>['migrations'][number]['state'];

export const STATE_TONES: Record<MigrationState, Tone> = {
  applied: 'good',
  pending: 'muted',
  modified: 'warn',
  missing: 'warn',
  failed: 'bad',
  partial: 'warn',
  unknown: 'muted',
};
