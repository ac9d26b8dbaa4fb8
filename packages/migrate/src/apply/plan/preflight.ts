import type { Adapter } from '@sbtools/postgres';
import { codeOf, messageOf, plural, redactSecrets } from '@sbtools/sdk';
import type { Problem } from '../problem.js';
import type { FoldedStep } from './fold-pending.js';
import { probeQuery } from './probe-queries.js';
import type { Probe } from './probes.js';
import { readOnlyProbe } from './read-only-probe.js';

export interface ProbeResult extends Omit<Probe, 'query'> {
  file: string;
  line: number;
  violations?: number;
  /** The error that the first such row gave. It ended the count, so there may be more. */
  firstError?: string;
  /** Why the rows were not counted. */
  skipped?: string;
}

/** A value that cannot be converted, or that breaks a domain's constraint. */
const isBadValue = (error: unknown): boolean => /^2[23]/.test(codeOf(error) ?? '');

async function count(
  adapter: Adapter,
  { query }: Probe,
): Promise<Pick<ProbeResult, 'violations' | 'firstError' | 'skipped'>> {
  if (!query) return { skipped: 'earlier pending steps change what it depends on' };
  const { sql, params } = probeQuery(query);
  const outcome = await readOnlyProbe(adapter, () => adapter.query<{ count: string }>(sql, params));
  if ('found' in outcome) return { violations: Number(outcome.found[0]?.count) };
  const message = redactSecrets(messageOf(outcome.error));
  return query.kind === 'conversion' && isBadValue(outcome.error)
    ? { violations: 1, firstError: message }
    : { skipped: message };
}

/** Counts the target's rows that would make a pending step fail. */
export async function runProbes(adapter: Adapter, steps: readonly FoldedStep[]): Promise<ProbeResult[]> {
  const results: ProbeResult[] = [];
  for (const { migration, step, facts } of steps) {
    for (const probe of facts.probes) {
      const [objectId, description] = [probe.objectId, redactSecrets(probe.description)];
      results.push({ file: migration.path, line: step.line, objectId, description, ...(await count(adapter, probe)) });
    }
  }
  return results;
}

export function preflightProblems(results: readonly ProbeResult[]): Problem[] {
  return results.flatMap(({ file, line, objectId, description, violations, firstError }): Problem[] => {
    if (!violations) return [];
    const rows = firstError
      ? `at least 1 row ${description} (${firstError})`
      : `${plural(violations, 'row')} ${description}`;
    const hint = 'Correct those rows first, by hand or in an earlier step. To try all the same, add --no-preflight.';
    return [{ code: 'PREFLIGHT_FAILED', file, line, message: `would fail: ${objectId} has ${rows}`, hint }];
  });
}
