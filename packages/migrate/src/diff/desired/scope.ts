import { type Dependency, type SchemaGraph, schemaGraph, tableIdOf } from '@sbtools/schema';
import { readScope, type ToolContext } from '@sbtools/sdk';
import { type MigrationOp, unsupportedOp } from '../../operations/index.js';
import { differs } from '../collections.js';
import { namesIn } from '../sql-text.js';
import { projectMigrations } from './load-schema.js';

export interface PlanScope {
  /** The ids of opaque and excluded objects. */
  locked: ReadonlySet<string>;
  /** Whether an object that only the database has is the project's to drop. When absent, every one is. */
  isKnown?(id: string, name: string): boolean;
}

/** What the intent graph and .sbt/scope.json leave to sbt. What neither they nor a migration know was made by hand. */
export function scopeOf(ctx: ToolContext): PlanScope {
  const graph = ctx.stored('studio.intent.graph');
  const statuses = new Map<string, string>();
  for (const { id, touchedObjects } of graph?.opaqueBlocks ?? []) {
    for (const object of touchedObjects) if (id.endsWith(`:${object}`)) statuses.set(object, 'opaque');
  }
  const nodes = graph
    ? [...graph.entities, ...graph.views, ...graph.functions, ...graph.policies, ...graph.triggers]
    : [];
  // Exclusions are read from the committed file, which may have changed since the graph was stored.
  for (const { id } of nodes) statuses.set(id, 'managed');
  for (const [id, status] of Object.entries(readScope(ctx).entities)) statuses.set(id, status);
  const mentioned = (): Set<string> =>
    ctx.memo('mentionedNames', () => new Set(projectMigrations(ctx, true).flatMap(({ sql }) => [...namesIn(sql)])));
  return {
    locked: new Set(
      [...statuses].filter(([, status]) => status === 'opaque' || status === 'excluded').map(([id]) => id),
    ),
    isKnown: (id, name) => statuses.has(id) || mentioned().has(name),
  };
}

const LISTS = [
  'schemas',
  'extensions',
  'types',
  'sequences',
  'tables',
  'views',
  'functions',
  'triggers',
  'policies',
  'publications',
  'defaultPrivileges',
  'others',
] as const;
type List = (typeof LISTS)[number];
type Listed = SchemaGraph[List][number];

function nameOf(object: Listed): string {
  if ('name' in object) return object.name;
  return 'identity' in object
    ? ([...namesIn(object.identity.split(/ on | USING /)[0] ?? '')].at(-1) ?? '')
    : 'privileges';
}

const holderOf = (object: Listed): string | undefined =>
  'table' in object ? tableIdOf(object) : 'ownedBy' in object ? object.ownedBy?.table : undefined;

function requirementsOf(object: Listed): string[] {
  const parts: { dependsOn?: Dependency[] | undefined }[] = [
    object,
    ...('columns' in object && 'indexes' in object ? [...object.columns, ...object.indexes] : []),
    ...('constraints' in object ? object.constraints : []),
    ...('attributes' in object ? object.attributes : []),
  ];
  const schema = 'schema' in object && object.schema !== undefined ? [object.schema] : [];
  return [...schema, ...parts.flatMap(({ dependsOn = [] }) => dependsOn.map(({ id }) => id))];
}

export interface ScopedSchema {
  /** The desired schema, with what is out of scope as it is now. */
  graph: SchemaGraph;
  /** The ids of the objects that would change, were they in scope. */
  untouched: string[];
  /** The ids of all that the plan must leave alone. */
  locked: ReadonlySet<string>;
}

export function limitToScope(current: SchemaGraph, desired: SchemaGraph, scope: PlanScope): ScopedSchema {
  const objectsOf = (graph: SchemaGraph): Map<string, Listed> =>
    new Map(LISTS.flatMap((list): Listed[] => graph[list]).map((object) => [object.id, object]));
  const [now, wanted] = [objectsOf(current), objectsOf(desired)];
  const isLocked = (object: Listed): boolean =>
    scope.locked.has(object.id) || (!wanted.has(object.id) && scope.isKnown?.(object.id, nameOf(object)) === false);
  const locked = new Set<string>();
  for (const object of [...now.values(), ...wanted.values()]) {
    const holder = now.get(holderOf(object) ?? '') ?? wanted.get(holderOf(object) ?? '');
    // What stands on a table shares the table's fate, unless the table stays and is managed. A sequence always does.
    const followsHolder = holder && (isLocked(holder) || !wanted.has(holder.id) || 'ownedBy' in object);
    if (isLocked(followsHolder ? holder : object)) locked.add(object.id);
  }
  // What a locked object depends on stays too.
  for (const id of locked) {
    const object = now.get(id);
    for (const required of object ? requirementsOf(object) : [])
      if (now.has(required) && !wanted.has(required)) locked.add(required);
  }
  for (const object of now.values()) if (locked.has(holderOf(object) ?? '')) locked.add(object.id);
  const lists = LISTS.map((list) => [
    list,
    [...desired[list].filter(({ id }) => !locked.has(id)), ...current[list].filter(({ id }) => locked.has(id))],
  ]);
  const untouched = [...new Map([...now, ...wanted]).values()]
    .filter((object) => locked.has(object.id) && !locked.has(holderOf(object) ?? ''))
    .map(({ id }) => id)
    .filter((id) => differs(now.get(id), wanted.get(id)));
  return { graph: schemaGraph({ ...desired, ...Object.fromEntries(lists) }), untouched: untouched.sort(), locked };
}

/** A plan can still have to recreate a locked object that is in its way. That is refused. */
export function guardScope(ops: readonly MigrationOp[], locked: ReadonlySet<string>): MigrationOp[] {
  const causes = new Map<string, string | undefined>();
  for (const { objectId, table, makesWayFor } of ops) {
    const id = locked.has(table ?? '') ? table : locked.has(objectId) ? objectId : undefined;
    if (id !== undefined) causes.set(id, causes.get(id) ?? makesWayFor);
  }
  const refusals = [...causes].map(([id, cause]) =>
    unsupportedOp(
      id,
      `it is out of scope, but would have to change${cause ? ` to make way for ${cause}` : ''}; add it to the desired schema and to the scope`,
    ),
  );
  return [...refusals, ...ops];
}
