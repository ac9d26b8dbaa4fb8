import {
  objectId,
  type Policy,
  type Routine,
  type SchemaGraph,
  type Table,
  type Trigger,
  tableIdOf,
  type View,
} from '@sbtools/schema';
import { type Command, type Privileges, privilegesOf } from '@sbtools/schema/access/index';
import { supabasePlatform } from '@sbtools/schema/supabase-platform';
import type { Settings } from '@sbtools/sdk';
import type { Reader } from '../logic/reader.js';
import { type Named, referencesOf } from '../logic/references.js';

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

interface Closure {
  routines: Set<Routine>;
  strings: Set<string>;
}

/** A schema with its platform, indexed for the questions that access asks. */
export class World {
  private readonly relations: Map<string, Table | View>;
  private readonly routines: Map<string, Routine[]>;
  private readonly policiesByTable: Map<string, Policy[]>;
  private readonly triggersByTable: Map<string, Trigger[]>;
  private readonly privileges = new Map<string, Privileges>();
  private readonly closures = new Map<Routine, Closure>();
  private readonly whole: SchemaGraph;

  constructor(
    /** The user's objects. */
    readonly graph: SchemaGraph,
    readonly settings: Settings,
    readonly reader: Reader,
  ) {
    const platform = settings.profile === 'supabase' ? supabasePlatform(settings) : undefined;
    this.whole = {
      ...graph,
      schemas: [...(platform?.schemas ?? []), ...graph.schemas],
      roles: [...(platform?.roles ?? []), ...graph.roles],
    };
    this.relations = new Map(
      [...(platform?.tables ?? []), ...graph.tables, ...graph.views].map((relation) => [relation.id, relation]),
    );
    this.routines = groupBy(graph.functions, ({ schema, name }) => objectId(schema, name));
    this.policiesByTable = groupBy(graph.policies, tableIdOf);
    this.triggersByTable = groupBy(graph.triggers, tableIdOf);
  }

  relation(id: string): Table | View | undefined {
    return this.relations.get(id);
  }

  table(id: string): Table | undefined {
    const relation = this.relations.get(id);
    return relation && 'rlsEnabled' in relation ? relation : undefined;
  }

  find({ schema, name }: Named, searchPath: readonly string[] = ['public']): Table | View | undefined {
    return (schema ? [schema] : searchPath).map((each) => this.relations.get(objectId(each, name))).find(Boolean);
  }

  overloads({ schema, name }: Named, searchPath: readonly string[] = ['public']): Routine[] {
    if (schema !== undefined) return this.routines.get(objectId(schema, name)) ?? [];
    return searchPath.flatMap((each) => this.routines.get(objectId(each, name)) ?? []);
  }

  routine(id: string): Routine | undefined {
    return this.routines.get(id.slice(0, id.indexOf('(')))?.find((routine) => routine.id === id);
  }

  /** A function with all that it calls, at any depth, and their string constants. */
  closureOf(routine: Routine): Closure {
    const known = this.closures.get(routine);
    if (known) return known;
    const closure: Closure = { routines: new Set([routine]), strings: new Set() };
    for (const each of closure.routines) {
      const { calls, strings } = referencesOf(this.reader.body(each));
      const searchPath = searchPathOf(each);
      for (const text of strings) closure.strings.add(text);
      for (const call of calls) for (const callee of this.overloads(call, searchPath)) closure.routines.add(callee);
    }
    this.closures.set(routine, closure);
    return closure;
  }

  policies(tableId: string): Policy[] {
    return this.policiesByTable.get(tableId) ?? [];
  }

  /** Those that apply when the role runs the command. */
  policiesFor(tableId: string, role: string, command: Command): Policy[] {
    const { isCoveredBy } = this.privilegesOf(role);
    return this.policies(tableId).filter((policy) => coversCommand(policy, command) && policy.roles.some(isCoveredBy));
  }

  triggers(tableId: string): Trigger[] {
    return this.triggersByTable.get(tableId) ?? [];
  }

  privilegesOf(role: string): Privileges {
    const known = this.privileges.get(role) ?? privilegesOf(this.whole, role);
    this.privileges.set(role, known);
    return known;
  }

  /** Whether the API serves the schema. A role may hold privileges in one that it does not. */
  serves(schema: string): boolean {
    return (
      this.settings.apiSchemas.includes(schema) ||
      (this.settings.profile === 'supabase' && ['storage', 'realtime'].includes(schema))
    );
  }
}

export const coversCommand = (policy: Policy, command: Command): boolean =>
  policy.command === 'ALL' || policy.command === command.toUpperCase();

export function searchPathOf({ settings, schema }: Routine): string[] {
  const named =
    settings?.search_path
      ?.split(',')
      .map((part) => part.trim().replaceAll('"', ''))
      .filter(Boolean) ?? [];
  return [...new Set([...named, 'public', schema])];
}
