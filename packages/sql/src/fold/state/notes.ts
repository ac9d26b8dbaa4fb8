import type { DefaultPrivilege } from '@sbtools/schema';
import type { FoldNote } from '@sbtools/sdk';
import type { Trail } from '../catalog.js';
import type { StatementLocation } from '../steps.js';
import type { FoldState } from './fold-state.js';

export type NotedKind = 'table' | 'view' | 'function' | 'sequence' | 'schema';
export type NoteBody = Omit<FoldNote, 'file' | 'line' | 'column' | 'endLine' | 'objectId'>;

/** What a statement did to an object, which may or may not matter once the history has ended. */
export type NotedAction =
  | { did: 'revoke' | 'revoke-columns'; roles: readonly string[]; privileges: readonly string[] }
  | { did: 'replace-invoker-view' };

export type PendingNote = { location: StatementLocation } & (
  | { action: NotedAction; kind: NotedKind; trail: Trail; origin: object | undefined }
  | { defaults: Pick<DefaultPrivilege, 'role' | 'schema' | 'on'>; privileges: readonly string[] }
);

/** Notes are taken as statements run. `settleNotes` keeps those whose point still holds at the end. */
export class Notes {
  constructor(private readonly state: FoldState) {}

  about(kind: NotedKind, { id, origin }: { id: string; origin?: object }, action: NotedAction): undefined {
    const { catalog, memory, location, conditional } = this.state;
    if (!conditional) memory.notes.push({ location, action, kind, trail: catalog.trail(id), origin });
  }

  aboutDefaults(defaults: Pick<DefaultPrivilege, 'role' | 'schema' | 'on'>, privileges: readonly string[]): undefined {
    this.state.memory.notes.push({ location: this.state.location, defaults, privileges });
  }

  recordGrant({ origin }: { origin?: object }, role: string): void {
    const { granted } = this.state.memory;
    granted.set(origin, (granted.get(origin) ?? new Set<string>()).add(role));
  }

  forgetGrant({ origin }: { origin?: object }, role: string): void {
    this.state.memory.granted.get(origin)?.delete(role);
  }

  /** Whether the role's privileges come from an explicit GRANT, rather than from default privileges. */
  wasGranted({ origin }: { origin?: object }, role: string): boolean {
    return this.state.memory.granted.get(origin)?.has(role) ?? false;
  }
}
