import type { Adapter } from '@sbtools/postgres';
import type { ProofCell } from '@sbtools/sdk';
import { type Attempt, attempt, type Refusal } from './attempt.js';
import { actingAs, TRIGGERS_ON } from './people.js';
import type { Probe } from './probes.js';

export type Verdict = Pick<ProofCell, 'outcome' | 'reason' | 'sql'>;

/** A transaction in which the rows have been made, and the statements that made them. */
export interface Scene {
  database: Adapter;
  setUp: readonly string[];
}

function stepsOf({ before }: Probe, role: string, withTriggers: boolean): string[] {
  return [...(before ? [before] : []), ...(withTriggers ? [TRIGGERS_ON] : []), ...actingAs(role)];
}

function run({ database }: Scene, probe: Probe, role: string, withTriggers: boolean): Promise<Attempt<boolean>> {
  return attempt(database, async () => {
    await database.exec(stepsOf(probe, role, withTriggers).join('; '));
    if ((await database.exec(probe.statement)).rowCount === 0) return false;
    return probe.check === undefined || (await database.exec(`reset role; ${probe.check}`)).rowCount > 0;
  });
}

function open(scene: Scene, probe: Probe, role: string, withTriggers: boolean): Verdict {
  const statements = ['begin', ...scene.setUp, ...stepsOf(probe, role, withTriggers), probe.statement, 'rollback'];
  return { outcome: 'open', ...(probe.note && { reason: probe.note }), sql: `${statements.join(';\n')};` };
}

/** A missing privilege, a policy's WITH CHECK, or a function of a policy that raises an error for this caller. */
const isDenial = ({ code }: Refusal): boolean => code === '42501' || code.startsWith('P0') || code.startsWith('28');

const closed = (refusal?: Refusal): Verdict => ({
  outcome: 'closed',
  reason: refusal?.message ?? 'the row is out of reach',
});
const untested = (reason: string): Verdict => ({ outcome: 'untested', reason });

async function judge(scene: Scene, probe: Probe, role: string): Promise<Verdict> {
  const { result, refusal } = await run(scene, probe, role, true);
  if (!refusal) return result ? open(scene, probe, role, true) : closed();
  // Without triggers it shows whether the privileges and policies had let the statement through.
  const bare = await run(scene, probe, role, false);
  if (bare.result === false || (bare.refusal && isDenial(bare.refusal))) return closed(bare.refusal);
  if (bare.refusal) return untested(`the statement fails: ${bare.refusal.message}`);
  // That another row refers to this one protects only this one.
  if (refusal.code === '23503') return open(scene, probe, role, false);
  if (refusal.code === '42501') return closed(refusal);
  return untested(`the policies allow it, but a trigger refused the sample row: ${refusal.message}`);
}

/** Open if any probe gets through; closed only if every one was turned away. */
export async function tryProbes(scene: Scene, probes: readonly Probe[], role: string): Promise<Verdict> {
  const verdicts: Verdict[] = [];
  for (const probe of probes) {
    const verdict = await judge(scene, probe, role);
    if (verdict.outcome === 'open') return verdict;
    verdicts.push(verdict);
  }
  return (
    verdicts.find(({ outcome }) => outcome === 'untested') ?? verdicts[0] ?? untested('it has no column to change')
  );
}
