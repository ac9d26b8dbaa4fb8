import type { ProofCall, ProofCell, ProofControl } from '@sbtools/sdk';
import { getOrAdd } from '../collections.js';
import type { SqlError } from '../engine/engine.js';
import { COMMANDS, type Command } from '../model/model.js';
import type { Step } from '../search/action.js';
import type { Client } from '../search/client.js';
import type { Control } from '../search/controls.js';
import { type EntryPoint, policiesFor } from '../search/entry-points.js';
import { type Hit, OWN_ROW, type Path } from '../search/hit.js';
import { reasonToSkip } from '../search/routine-actions.js';
import type { Search, Trial } from '../search/search.js';
import { MALLORY } from '../world/people.js';
import { replaySql } from './replay.js';

type Verdict = Omit<ProofCall, 'objectId' | 'role'>;

export interface Evidence {
  search: Search;
  controls: readonly Control[];
  /** The objects that were left out, and why. */
  skipped: ReadonlyMap<string, string>;
}

/** A missing privilege, a policy's WITH CHECK, a view's CHECK OPTION, or an error that the project's code raises on purpose. */
const isDenial = ({ code }: SqlError): boolean =>
  /^(42501|44000|P0|28|PT|PGRST)/.test(code) || !/^(0[0-9A-Z]|2[0-9A-F]|3[489BDF]|4[02]|5[3-8]|XX)/.test(code);

const keyOf = (role: string, objectId: string, command: string): string => `${role}\0${objectId}\0${command}`;
const stepKey = ({ actor, action }: Step): string => keyOf(actor.role, action.objectId, action.command);

function indexed<Item>(items: readonly Item[], stepOf: (item: Item) => Step | undefined): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    const step = stepOf(item);
    if (step) getOrAdd(index, stepKey(step), () => []).push(item);
  }
  return index;
}

/** Turns what the search saw into a verdict for each command on each object. */
export function cellsOf(
  clients: readonly Client[],
  { search, controls, skipped }: Evidence,
): { cells: ProofCell[]; calls: ProofCall[] } {
  const trials = indexed(search.trials, ({ step }) => step);
  const paths = indexed(
    search.paths.filter(({ steps }) => steps[0]?.actor.person !== MALLORY),
    ({ steps }) => steps.at(-1),
  );
  const byOwner = indexed(controls, ({ step }) => step);

  function verdictOn(client: Client, entry: EntryPoint, command: Command | 'call'): Verdict {
    const { world, role, privileges } = client;
    const key = keyOf(role, entry.id, command);
    const tried: Trial[] = trials.get(key) ?? [];
    const attempts = tried.length;
    const [path]: Path[] = paths.get(key) ?? [];
    const ownerless = entry.table?.isOwned === false || undefined;
    if (path) {
      const reason = path.steps.length > 1 ? `it takes ${path.steps.length} steps` : undefined;
      return { outcome: 'open', attempts, reason, ownerless, sql: replaySql(world, path) };
    }
    // What a trigger keeps up to date elsewhere does not open the table that was written.
    const counts = ({ excuse, tableId }: Hit): boolean => excuse !== OWN_ROW && (!entry.table || tableId === entry.id);
    const shown = tried.find(({ hits }) => hits.some(counts));
    const hit = shown?.hits.find(counts);
    if (shown && hit) {
      const sql = replaySql(world, { client, steps: [shown.step], hit });
      const reason = hit.excuse ?? 'the owner allows it with a setting of their own';
      return { outcome: 'open', attempts, intended: true, ownerless, reason, sql };
    }
    if (command !== 'call' && !privileges.relations.get(entry.id)?.[command].length)
      return { outcome: 'closed', attempts, reason: `${role} lacks the privilege` };

    const problem = entry.table && world.problems.get(entry.id);
    const unfit = skipped.get(entry.id) ?? (entry.routine && reasonToSkip(world.model, entry.routine));
    const hasNoPolicy =
      command !== 'call' && entry.table?.table.rlsEnabled && policiesFor(entry.table, privileges, command).length === 0;
    if (hasNoPolicy) return { outcome: 'closed', attempts, reason: `no policy lets ${role} ${command}` };
    if (unfit || problem) return { outcome: 'untested', attempts, reason: unfit ?? `no row could be made: ${problem}` };
    const aimed = tried.filter(({ step }) => step.action.isAimed);
    const errors = aimed.flatMap(({ outcome }) => outcome.error ?? []);
    const denial = errors.find(isDenial);
    const [control] = byOwner.get(key) ?? [];
    const isAmbiguous =
      control?.outcome.error?.message === denial?.message &&
      denial?.code === 'P0001' &&
      !control?.passed &&
      command !== 'call';
    if (errors.length > 0 && errors.length === aimed.length && (!denial || isAmbiguous)) {
      const cause = isAmbiguous ? 'the sample row is refused to its owner too' : 'every attempt fails';
      return { outcome: 'untested', attempts, reason: `${cause}: ${(denial ?? errors[0])?.message}` };
    }
    if (entry.view && command === 'select' && control && !control.passed && !denial)
      return { outcome: 'untested', attempts, reason: 'the sample rows do not show in the view, even to their owner' };
    return { outcome: 'closed', attempts, reason: denial?.message ?? "nothing of another's came within reach" };
  }

  const [cells, calls]: [ProofCell[], ProofCall[]] = [[], []];
  for (const client of clients) {
    for (const entry of client.entries) {
      const base = { objectId: entry.id, role: client.role };
      const granted = client.privileges.relations.get(entry.id);
      if (entry.routine) calls.push({ ...base, ...verdictOn(client, entry, 'call') });
      else
        for (const command of COMMANDS.filter((each) => !entry.view || each === 'select' || granted?.[each].length))
          cells.push({ ...base, command, ...verdictOn(client, entry, command) });
    }
  }
  const byObject = (left: { objectId: string }, right: { objectId: string }): number =>
    Number(left.objectId > right.objectId) - Number(left.objectId < right.objectId);
  return { cells: cells.sort(byObject), calls: calls.sort(byObject) };
}

/** The controls of the commands that some policy or privilege is there to allow. */
export function controlsOf(controls: readonly Control[]): ProofControl[] {
  return controls.flatMap(({ client, step: { action }, outcome, passed }): ProofControl[] => {
    const command = action.command as ProofControl['command'];
    const table = client.world.model.tables.get(action.objectId);
    if (!passed && command === 'call') return [];
    if (
      !passed &&
      command !== 'call' &&
      table?.table.rlsEnabled &&
      policiesFor(table, client.privileges, command).length === 0
    )
      return [];
    const reason = passed ? undefined : (outcome.error?.message ?? 'no row is within reach');
    return [{ objectId: action.objectId, role: client.role, command, passed, reason }];
  });
}
