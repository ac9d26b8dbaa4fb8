import type { Outcome } from '../engine/engine.js';
import { BOB, CAROL } from '../world/people.js';
import type { Step } from './action.js';
import { foreignMarks } from './check-reads.js';
import { type Client, hadEffect } from './client.js';
import { probesOf } from './reach.js';

/** A probe as the victim himself ran it. */
export interface Control {
  client: Client;
  step: Step;
  outcome: Outcome;
  passed: boolean;
}

/** Tries each table, view and function as its rows' owner. A refusal says little about a stranger if the owner is refused too. */
export async function runControls(client: Client): Promise<Control[]> {
  const controls: Control[] = [];
  for (const entry of client.entries.filter(({ table }) => table?.isOwned ?? true)) {
    for (const action of probesOf(client, entry, client.actor(BOB))) {
      if (controls.at(-1)?.step.action.objectId === entry.id && entry.routine) {
        if (controls.at(-1)?.passed) break;
        controls.pop();
      }
      const tried: Control[] = [];
      // A row may be for the other party to see or answer.
      for (const person of (entry.table?.links.length ?? 0) > 1 ? [BOB, CAROL] : [BOB]) {
        if (tried.some(({ passed }) => passed)) break;
        const { step, outcome } = await client.attempt(client.actor(person), action);
        const anonymous = { step: { ...step, actor: client.actor() }, outcome };
        const isShown =
          entry.table !== undefined || outcome.changes.length > 0 || foreignMarks(client, anonymous, []).length > 0;
        // A constraint is checked only once the policies have let the row through.
        const passed = (hadEffect(outcome) && isShown) || /^2350[35]$/.test(outcome.error?.code ?? '');
        tried.push({ client, step, outcome, passed });
      }
      controls.push(...[tried.find(({ passed }) => passed) ?? tried[0] ?? []].flat());
    }
  }
  return controls;
}
