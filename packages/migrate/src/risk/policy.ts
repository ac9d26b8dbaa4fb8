import type { EnvironmentConfig } from '@sbtools/sdk';
import { DESTRUCTIVE_LEVEL } from './reasons.js';

export interface PolicyVerdict {
  requiresDestructiveApproval: boolean;
  requiresChangeTicket: boolean;
  blockedInProduction: boolean;
}

/** What an environment asks of changes whose worst risk is `maxRisk`. Pass undefined when nothing changes. */
export function evaluatePolicy(environment: EnvironmentConfig | undefined, maxRisk: number | undefined): PolicyVerdict {
  const isDestructive = maxRisk !== undefined && maxRisk >= DESTRUCTIVE_LEVEL;
  return {
    requiresDestructiveApproval: isDestructive && environment?.requireDestructiveApproval !== false,
    requiresChangeTicket: maxRisk !== undefined && environment?.requireChangeTicket === true,
    blockedInProduction: isDestructive && environment?.blockDestructive === true,
  };
}
