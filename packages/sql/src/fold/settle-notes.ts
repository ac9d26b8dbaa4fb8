import { defaultPrivilegeId, type Grant, PUBLIC } from '@sbtools/schema';
import type { FoldNote } from '@sbtools/sdk';
import { newAcl } from './objects/acl.js';
import { inheritedRoles } from './objects/roles.js';
import type { FoldState } from './state/fold-state.js';
import type { NoteBody, NotedAction, NotedKind, PendingNote } from './state/notes.js';
import type { Stored } from './state/store.js';

type Revoke = Extract<NotedAction, { roles: unknown }>;

/** The notes that hold for the schema as it is now. */
export const settleNotes = (state: FoldState): FoldNote[] =>
  state.memory.notes.flatMap((note) => settle(state, note) ?? []);

/** Drops those of a file's notes, from index `first` on, that later statements of the file have resolved. */
export function pruneNotes(state: FoldState, first: number): void {
  const { notes } = state.memory;
  for (const note of notes.splice(first)) if (settle(state, note)) notes.push(note);
}

function settle(state: FoldState, note: PendingNote): FoldNote | undefined {
  if ('defaults' in note) {
    const { defaults, location } = note;
    const privileges = heldBy(newAcl(state, defaults.on, undefined, defaults.role).grants, PUBLIC, note.privileges);
    const objectId = defaultPrivilegeId(defaults);
    return privileges.length > 0
      ? { kind: 'ineffective-revoke', roles: [PUBLIC], privileges, through: 'global', objectId, ...location }
      : undefined;
  }
  const final = state.store.get(note.kind, state.catalog.currentId(note.trail));
  const body = final && final.origin === note.origin && outcomeOf(state, final, note.action);
  return body ? { ...body, objectId: final.id, ...note.location } : undefined;
}

function outcomeOf(state: FoldState, final: Stored[NotedKind], action: NotedAction): NoteBody | undefined {
  if (action.did !== 'replace-invoker-view')
    return action.did === 'revoke' ? heldAfterRevoke(state, final, action) : heldOnTable(state, final, action);
  return 'options' in final && final.options?.security_invoker !== undefined
    ? undefined
    : { kind: 'security-invoker-lost' };
}

const heldBy = (grants: readonly Grant[], role: string, privileges: readonly string[]): string[] =>
  grants.find(({ grantee }) => grantee === role)?.privileges.filter((each) => privileges.includes(each)) ?? [];

/** A revoke takes away one grant, and an API role may hold the privilege through another. */
function heldAfterRevoke(
  state: FoldState,
  final: Stored[NotedKind],
  { roles: named, privileges }: Revoke,
): NoteBody | undefined {
  const { notes, settings } = state;
  // A later GRANT says that the role is meant to have it.
  if (notes.wasGranted(final, PUBLIC)) return undefined;
  const kept: { role: string; through: string }[] = [];
  for (const role of settings.apiRoles ?? []) {
    if (notes.wasGranted(final, role) || !(named.includes(PUBLIC) || named.includes(role))) continue;
    const sources = named.includes(role) ? [PUBLIC, ...inheritedRoles(state, role)] : [role];
    const through = sources.find((source) => heldBy(final.grants, source, privileges).length > 0);
    if (through !== undefined) kept.push({ role, through });
  }
  const through = kept[0]?.through;
  if (through === undefined) return undefined;
  const roles = kept.map(({ role }) => role);
  return { kind: 'ineffective-revoke', roles, privileges: heldBy(final.grants, through, privileges), through };
}

/** A revoke on columns leaves a grant on their table as it is. */
function heldOnTable({ settings }: FoldState, { grants }: Stored[NotedKind], revoke: Revoke): NoteBody | undefined {
  const held = (role: string): string[] =>
    [role, PUBLIC].flatMap((source) => heldBy(grants, source, revoke.privileges));
  const roles = revoke.roles.filter((role) => settings.apiRoles?.includes(role) && held(role).length > 0);
  const privileges = [...new Set(roles.flatMap(held))];
  return roles.length > 0 ? { kind: 'ineffective-revoke', roles, privileges, through: 'table' } : undefined;
}
