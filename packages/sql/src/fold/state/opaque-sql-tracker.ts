import { isPlatformSchema } from '@sbtools/schema';
import { isLike } from '../procedural/operators.js';
import type { FoldState } from './fold-state.js';
import type { Entry } from './store.js';

const NAMEABLE_KINDS = ['table', 'view', 'function', 'type', 'sequence', 'policy', 'trigger'] as const;
type NameableEntry = Entry<(typeof NAMEABLE_KINDS)[number]>;

/** What more is known of SQL that cannot be followed. */
interface OpaqueScope {
  /** The objects that a name which is only known at run time could be. */
  unnamed?: NameableEntry[];
  /** It makes a table or an index, and so leaves what it names as it is. */
  onlyAdds?: boolean;
}

/** What the fold does not know: SQL that it could not follow, and objects from outside the history. */
export class OpaqueSqlTracker {
  constructor(private readonly state: FoldState) {}

  /** Whether the object and its parts are known to be as the catalog has them. */
  isCertain(id: string): boolean {
    return !this.state.memory.uncertainIds.has(id) && !this.state.memory.uncertainIds.has(id.split('.', 2).join('.'));
  }

  markUncertain(id: string): void {
    this.state.memory.uncertainIds.add(id);
  }

  /** Whether SQL that was not read may have created something of this name. A name built at run time needs the `noun`. */
  mayHaveMade(name: string, noun?: string): boolean {
    const { unreadNames, unreadPatterns } = this.state.memory;
    return (
      unreadNames.has(name) ||
      unreadPatterns.some((each) => each.noun === noun && isLike(name.toLowerCase(), each.pattern))
    );
  }

  /** Whether an object that the catalog lacks may exist all the same. */
  mayExist(name: string): boolean {
    return this.state.settings.withoutHistory === true || this.mayHaveMade(name);
  }

  /** A temporary table lasts into the next file if the runner keeps its connection. */
  recordTemporary(name: string): void {
    this.state.memory.unreadNames.add(name);
  }

  /** Marks what an unread statement names as uncertain, so that later statements are not reported as sure failures. */
  unread(words: readonly string[]): void {
    const mayCreate = words.some((word) => word === 'create' || word === 'add' || word === 'rename');
    const isNew = (word: string): boolean => this.state.store.find('name', word, 'table').length === 0;
    if (mayCreate) for (const word of words.filter(isNew)) this.state.memory.unreadNames.add(word);
    const [create, table] = [words.indexOf('create'), words.indexOf('table')];
    // The name follows CREATE TABLE, perhaps after its schema's.
    const following = create >= 0 && table > create && table <= create + 2 ? words.slice(table + 1) : [];
    const [first, second] = following.filter((word) => !/^(if|not|exists)$/.test(word));
    const name = first !== undefined && this.state.catalog.schema(first) ? second : first;
    if (name !== undefined && isNew(name)) this.state.memory.unreadTables.set(name, this.state.here);
    for (const { object } of this.named(words)) this.markUncertain(object.id);
  }

  /** Records SQL that cannot be followed. */
  opaque(reason: string, words: readonly string[], { unnamed = [], onlyAdds }: OpaqueScope = {}): void {
    this.unread(words);
    const decidesAccess = words.some((word) => /^(security|policy|grant|revoke|search_path)$/.test(word));
    for (const { object } of unnamed) this.markUncertain(object.id);
    const touched = [...this.named(words), ...(decidesAccess ? unnamed.filter((entry) => this.isUsers(entry)) : [])];
    if (!onlyAdds) for (const { kind, object } of touched) this.state.store.put(kind, { ...object, uncertain: true });
    this.record(
      reason,
      touched.map(({ object }) => object.id),
    );
  }

  /** One block stands for a statement, however often a loop runs it. */
  record(reason: string, touchedObjects: readonly string[], at = this.state.here): void {
    const id = `opaque:${at.file}:${at.line}`;
    const earlier = this.state.memory.opaqueBlocks.get(id);
    const touched = new Set([...(earlier?.touchedObjects ?? []), ...touchedObjects]);
    this.state.memory.opaqueBlocks.set(id, {
      id,
      ...at,
      reason: earlier?.reason ?? reason,
      touchedObjects: [...touched].sort(),
    });
  }

  private named(words: readonly string[]): NameableEntry[] {
    return words.flatMap((word) =>
      this.state.store
        .entries('name', word)
        .filter((entry): entry is NameableEntry => NAMEABLE_KINDS.some((kind) => kind === entry.kind))
        .filter((entry) => this.isUsers(entry)),
    );
  }

  private isUsers({ kind, object }: NameableEntry): boolean {
    return kind === 'policy' || kind === 'trigger' || !isPlatformSchema(object.schema, this.state.settings.profile);
  }
}
