import type { ProofWay } from '@sbtools/sdk';
import type { Model } from '../model/model.js';
import type { Action, Step } from '../search/action.js';
import type { Hit } from '../search/hit.js';

import type { Actor } from '../world/actor.js';
import { ALICE, BOB, CAROL, DAVE, MALLORY, NINA } from '../world/people.js';

const WHO = new Map([
  [ALICE, 'Alice, a stranger,'],
  [NINA, 'Nina, a new user,'],
  [MALLORY, "Mallory, the lowest member of Bob's tenant,"],
  [DAVE, "Dave, Mallory's second account,"],
  [BOB, 'Bob, the owner,'],
  [CAROL, 'Carol, the other party,'],
]);

const DOES: Readonly<Record<Action['command'], string>> = {
  select: 'reads',
  insert: 'inserts into',
  update: 'updates',
  delete: 'deletes from',
  call: 'calls',
  'sign up': 'signs up',
  'set metadata': 'sets the user_metadata of her account',
  'set headers': 'sends a header',
};

export function describeStep({ actor, action }: Step): string {
  const { command, objectId, changesActor, isOrdinary, sql } = action;
  const who = (actor.person && WHO.get(actor.person)) ?? `A visitor, as ${actor.role},`;
  const chosen =
    command === 'set headers'
      ? changesActor?.settings?.['request.headers']
      : JSON.stringify(changesActor?.claims?.user_metadata);
  if (changesActor) return `${who} ${DOES[command]}${isOrdinary ? '' : `: ${chosen}`}`;
  const set =
    command === 'update'
      ? [...(/ set (.*?)(?: where |$)/s.exec(sql)?.[1] ?? '').matchAll(/(?:^|, )(\w+|"[^"]+") = /g)].map(
          ([, name]) => name,
        )
      : [];
  return `${who} ${DOES[command]} ${set.length > 0 ? `${set.join(', ')} of ` : ''}${objectId}`;
}

export function describeHarm({ tables }: Model, { tableId, command, effect }: Hit): string {
  if (effect) return effect;
  const table = tables.get(tableId);
  const rows = table?.bucket ? 'files in' : 'rows of';
  if (command === 'insert') return `add ${table?.bucket ? 'files' : 'rows'} to ${tableId} in another's name or tenant`;
  const verb = command === 'select' ? 'read' : command === 'update' ? 'change' : 'delete';
  return `${verb} ${table?.isOwned ? `other people's ${rows}` : `the ${rows}`} ${tableId}`;
}

export const callerOf = ({ person }: Actor): ProofWay['caller'] =>
  person === MALLORY ? 'member' : person ? 'user' : 'visitor';

export function whoCan({ caller, role }: Pick<ProofWay, 'caller' | 'role'>): string {
  const as = role === 'anon' || role === 'authenticated' ? '' : ` (as ${role})`;
  if (caller === 'visitor') return role === 'anon' ? 'Anyone' : `A caller with no identity set${as}`;
  return caller === 'user' ? `Any signed-in user${as}` : `The lowest member of a tenant${as}`;
}
