import type { FoldNote } from '@sbtools/sdk';
import type { FoldState } from './fold-state.js';
import type { Stored } from './store.js';

type NotedKind = 'table' | 'view' | 'function' | 'sequence' | 'schema';
type NoteBody = Omit<FoldNote, 'file' | 'line' | 'column' | 'endLine' | 'objectId'>;

/** Notes are taken as statements run, and kept only if what they say is still so at the end. */
export class Notes {
  private readonly pending: (() => FoldNote | undefined)[] = [];
  /** The roles that a GRANT has named, by the statement that made the object. */
  private readonly granted = new Map<object | undefined, Set<string>>();

  constructor(private readonly state: FoldState) {}

  /** `settle` gets the object as it is at the end, unless it was dropped. */
  about<Kind extends NotedKind>(
    kind: Kind,
    object: Stored[Kind],
    settle: (final: Stored[Kind]) => NoteBody | undefined,
  ): void {
    const { renames, store, location, conditional } = this.state;
    if (conditional) return;
    const mark = store.mark();
    this.pending.push(() => {
      const final = store.get(kind, renames.follow(object.id, mark));
      const body = final && final.origin === object.origin && settle(final);
      return body ? { ...body, objectId: final.id, ...location } : undefined;
    });
  }

  later(objectId: string, settle: () => NoteBody | undefined): void {
    const { location } = this.state;
    this.pending.push(() => {
      const body = settle();
      return body && { ...body, objectId, ...location };
    });
  }

  recordGrant(object: { origin?: object }, role: string): void {
    this.granted.set(object.origin, (this.granted.get(object.origin) ?? new Set<string>()).add(role));
  }

  forgetGrant(object: { origin?: object }, role: string): void {
    this.granted.get(object.origin)?.delete(role);
  }

  /** Whether a GRANT, rather than default privileges, is the last word on the role. */
  wasGranted(object: { origin?: object }, role: string): boolean {
    return this.granted.get(object.origin)?.has(role) ?? false;
  }

  settle(): FoldNote[] {
    return this.pending.flatMap((note) => note() ?? []);
  }
}
