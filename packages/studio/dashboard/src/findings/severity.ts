import type { Finding, ReleaseGateData, Severity } from '@sbtools/sdk';
import { plural } from '../lib/format.js';
import type { Tone } from '../ui/tone.js';

export const SEVERITY_TONES: Record<Severity, Tone> = { error: 'bad', warning: 'warn', info: 'accent' };

export const countsOf = ({ summary }: ReleaseGateData): string =>
  [plural(summary.errors, 'error'), plural(summary.warnings, 'warning'), plural(summary.infos, 'note')].join(' · ');

export const findingKey = ({ code, objectId, variant, file, line, column, message }: Finding): string =>
  [code, objectId, variant, file, line, column, message].join('\n');
