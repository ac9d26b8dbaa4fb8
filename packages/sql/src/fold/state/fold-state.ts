import type { Dependency, Profile, SourceLocation } from '@sbtools/schema';
import type { Outcome, StatementLocation } from '../steps.js';
import { emptyMemory, type FoldMemory } from './memory.js';
import { Notes } from './notes.js';
import { OpaqueSqlTracker } from './opaque-sql-tracker.js';
import { Problems } from './problems.js';
import { Store, type Stored, type StoredKind } from './store.js';
import { StoredCatalog, TEMP_SCHEMA } from './stored-catalog.js';

/** What the fold needs of a project's settings. */
export interface FoldSettings {
  profile: Profile;
  postgresVersion?: number;
  /** The one that each file starts with. By default, the profile's. */
  searchPath?: string;
  apiRoles?: string[];
  autoExposeNewTables?: boolean;
  autoExposedThrough?: string;
  /** The files are checked alone, so whatever they do not create is taken to exist. */
  withoutHistory?: boolean;
  /** The server's. Supabase's databases run in UTC. */
  timeZone?: string;
}

/** The kinds that the history creates and changes. */
export type DefinedKind = Exclude<StoredKind, 'setting' | 'tombstone'>;

export const emptyOutcome = (): Outcome => ({
  skipped: false,
  problems: [],
  created: [],
  changed: [],
  dropped: [],
});

/** A database and the session that is migrating it. */
export class FoldState {
  readonly store: Store;
  readonly catalog: StoredCatalog;
  readonly problems: Problems = new Problems(this);
  readonly opaqueSql: OpaqueSqlTracker = new OpaqueSqlTracker(this);
  readonly notes: Notes = new Notes(this);
  /** Temporary tables that the next COMMIT drops. */
  readonly droppedOnCommit: string[] = [];
  readonly version: number;

  /** The fold began from a database's schema, so a table that it lacks does not exist. */
  startsFromDatabase = false;
  location: StatementLocation = { file: '', line: 1, endLine: 1 };
  /** `location`, as objects remember it. */
  here: SourceLocation = { file: '', line: 1 };
  outcome: Outcome = emptyOutcome();
  /** The PL/pgSQL variables that what runs now can see. */
  variables?: { slot(name: string): unknown };
  /** What runs now is under a condition that could not be decided. */
  conditional = false;
  /** The journal's mark at BEGIN. */
  transaction?: { mark: number };
  readonly savepoints: { name?: string; mark: number }[] = [];
  /** What this file has made in the temporary schema. */
  readonly temporaries: { kind: DefinedKind; id: string }[] = [];

  constructor(
    readonly settings: FoldSettings,
    readonly migrationRole = 'postgres',
    readonly memory: FoldMemory = emptyMemory(),
  ) {
    this.store = new Store(memory.contents);
    const searchPath =
      settings.searchPath ?? (settings.profile === 'supabase' ? '"$user", public, extensions' : '"$user", public');
    const timeZone = settings.timeZone ?? (settings.profile === 'supabase' ? 'UTC' : undefined);
    this.catalog = new StoredCatalog(this.store, memory.renames, {
      searchPath,
      role: migrationRole,
      timeZone,
      postgresVersion: settings.postgresVersion,
    });
    this.version = settings.postgresVersion ?? 17;
  }

  /** The origin and uncertainty fields of a new object, column, constraint or index. */
  made(): { origin: SourceLocation; uncertain?: true } {
    return this.conditional ? { origin: this.here, uncertain: true } : { origin: this.here };
  }

  create<Kind extends Dependency['kind'] & DefinedKind>(kind: Kind, object: Stored[Kind]): Stored[Kind] {
    const created = Object.assign(object, this.made());
    this.store.put(kind, created);
    if (object.id.startsWith(`${TEMP_SCHEMA}.`)) this.temporaries.push({ kind, id: object.id });
    this.outcome.created.push({ kind, id: object.id });
    return created;
  }

  change<Kind extends DefinedKind>(kind: Kind, object: Stored[Kind], patch: Partial<Stored[Kind]>): Stored[Kind] {
    const changed: Stored[Kind] = { ...object, ...patch, changedAt: this.here };
    if (this.conditional) {
      this.opaqueSql.markUncertain(object.id);
      // A conditional column or index does not make the table's access uncertain. Conditional RLS or grants do.
      if (kind !== 'table' || 'rlsEnabled' in patch || 'grants' in patch) changed.uncertain = true;
    }
    this.store.put(kind, changed);
    if (this.outcome.changed.at(-1) !== object.id) this.outcome.changed.push(object.id);
    return changed;
  }

  /** Records that an id was dropped or renamed, so that a later use of it is known to fail. */
  addTombstone(id: string, renamedTo?: string): void {
    this.store.put('tombstone', { id, at: this.here, renamedTo, certain: !this.conditional });
    this.memory.neverSeen.delete(id);
    if (renamedTo === undefined) return;
    const { renames } = this.memory;
    renames.set(id, [...(renames.get(id) ?? []), { mark: this.store.mark(), to: renamedTo }]);
  }

  skip(): undefined {
    this.outcome.skipped = true;
    return undefined;
  }

  /** A role as a statement names it. */
  role(name: string): string {
    if (name === 'current_user') return this.catalog.currentRole;
    return name === 'session_user' ? this.catalog.sessionRole : name;
  }
}
