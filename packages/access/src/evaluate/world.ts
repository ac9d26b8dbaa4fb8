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
import { type Command, type Privileges, privilegesOf } from '@sbtools/schema/access';
import { supabasePlatform } from '@sbtools/schema/supabase-platform';
import type { Settings } from '@sbtools/sdk';
import { type Named, referencesOf } from '@sbtools/sql/code';
import type { Reader } from '../reader.js';
import { Memo } from './memo.js';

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

/** A schema with its platform, indexed for the questions that access asks. */
export class World {
  private readonly relations: Map<string, Table | View>;
  private readonly routines: Map<string, Routine[]>;
  private readonly policiesByTable: Map<string, Policy[]>;
  private readonly triggersByTable: Map<string, Trigger[]>;
  private readonly privileges = new Map<string, Privileges>();
  readonly memo: Memo = new Memo();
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

  /** The part of the schema that the memo knows by this key. */
  partAt(key: string): object | object[] | undefined {
    const parts: Record<string, Map<string, object>> = {
      r: this.relations,
      f: this.routines,
      p: this.policiesByTable,
      t: this.triggersByTable,
    };
    return parts[key.charAt(0)]?.get(key.slice(1));
  }

  /** Notes that the result under way depends on an object that was not got from here. */
  dependOn(object: Policy | Routine): void {
    if ('table' in object) this.policies(tableIdOf(object));
    else this.overloads(object);
  }

  relation(id: string): Table | View | undefined {
    this.memo.read('r', id);
    return this.relations.get(id);
  }

  table(id: string): Table | undefined {
    const relation = this.relation(id);
    return relation && 'rlsEnabled' in relation ? relation : undefined;
  }

  find({ schema, name }: Named, searchPath: readonly string[] = ['public']): Table | View | undefined {
    let found: Table | View | undefined;
    for (const each of schema ? [schema] : searchPath) found ??= this.relation(objectId(each, name));
    return found;
  }

  overloads({ schema, name }: Named, searchPath: readonly string[] = ['public']): Routine[] {
    if (schema !== undefined) return this.routinesNamed(objectId(schema, name));
    return ([] as Routine[]).concat(...searchPath.map((each) => this.routinesNamed(objectId(each, name))));
  }

  routine(id: string): Routine | undefined {
    return this.routinesNamed(id.slice(0, id.indexOf('('))).find((routine) => routine.id === id);
  }

  private routinesNamed(id: string): Routine[] {
    this.memo.read('f', id);
    return this.routines.get(id) ?? [];
  }

  /** Whether a function, or one that it calls at any depth, passes the test that `question` names. */
  leadsTo(routine: Routine, question: string, test: (each: Routine) => boolean): boolean {
    const search = (): boolean => {
      this.dependOn(routine);
      const met = new Set([routine]);
      for (const each of met) {
        if (test(each)) return true;
        for (const callee of this.calleesOf(each)) met.add(callee);
      }
      return false;
    };
    return this.memo.step(`${routine.id} leads to ${question}`, search).result === true;
  }

  private calleesOf(routine: Routine): Routine[] {
    const collect = (): Routine[] => {
      this.dependOn(routine);
      const searchPath = searchPathOf(routine);
      return referencesOf(this.reader.body(routine)).calls.flatMap((call) => this.overloads(call, searchPath));
    };
    return this.memo.step(`callees ${routine.id}`, collect).result ?? [];
  }

  policies(tableId: string): Policy[] {
    this.memo.read('p', tableId);
    return this.policiesByTable.get(tableId) ?? [];
  }

  /** Those that apply when the role runs the command. */
  policiesFor(tableId: string, role: string, command: Command): Policy[] {
    const { isCoveredBy } = this.privilegesOf(role);
    return this.policies(tableId).filter((policy) => coversCommand(policy, command) && policy.roles.some(isCoveredBy));
  }

  triggers(tableId: string): Trigger[] {
    this.memo.read('t', tableId);
    return this.triggersByTable.get(tableId) ?? [];
  }

  /** Whether each new user gets a row there. */
  isFilledAtSignUp(tableId: string): boolean {
    const name = new RegExp(`\\b${tableId.slice(tableId.indexOf('.') + 1).replace(/\W/g, '.')}\\b`, 'i');
    const routines = this.triggers('auth.users').flatMap((trigger) => this.routine(trigger.function) ?? []);
    return (
      tableId.startsWith('auth.') ||
      routines.some((routine) => this.leadsTo(routine, `table ${tableId}`, ({ body }) => name.test(body)))
    );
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
