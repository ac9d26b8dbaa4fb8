import {
  inputArguments,
  objectId,
  type Policy,
  type Routine,
  type SchemaGraph,
  splitNames,
  type Table,
  type Trigger,
  tableIdOf,
  type View,
} from '@sbtools/schema';
import { type Command, type Privileges, privilegesOf } from '@sbtools/schema/access';
import { supabasePlatform } from '@sbtools/schema/supabase-platform';
import type { Settings } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import type { Call, Expr, Named } from '@sbtools/sql/code';
import type { Reader } from './reader.js';

export const DEFAULT_SEARCH_PATH: readonly string[] = ['public'];
const AUTH_FUNCTIONS = ['uid', 'role', 'jwt', 'email'];

/** A schema together with its platform's objects, indexed for lookups. */
export class SchemaIndex {
  /** The user's tables and the platform's. */
  readonly tables: Table[];
  private readonly relations: Map<string, Table | View>;
  private readonly routines: Map<string, Routine[]>;
  private readonly policiesByTable: Map<string, Policy[]>;
  private readonly triggersByTable: Map<string, Trigger[]>;
  private readonly enums = new Map<string, string[]>();
  private readonly privileges = new Map<string, Privileges>();
  private readonly withPlatform: SchemaGraph;

  constructor(
    /** The user's objects. */
    readonly graph: SchemaGraph,
    readonly settings: Settings,
    readonly reader: Reader,
    private readonly platform = settings.profile === 'supabase' ? supabasePlatform(settings) : undefined,
    /** Shared, so that a table is one object in every index. */
    private readonly assumed = new Map<string, Table>(),
  ) {
    this.withPlatform = {
      ...graph,
      schemas: [...(platform?.schemas ?? []), ...graph.schemas],
      roles: [...(platform?.roles ?? []), ...graph.roles],
    };
    const tables = new Map([...(platform?.tables ?? []), ...graph.tables].map((table) => [table.id, table]));
    // A policy on a table that the history never creates still says who gets in.
    for (const policy of graph.policies)
      if (!tables.has(tableIdOf(policy))) {
        const table = assumed.get(tableIdOf(policy)) ?? this.assumedTable(policy);
        assumed.set(table.id, table);
        tables.set(table.id, table);
      }
    this.tables = [...tables.values()];
    this.relations = new Map([...this.tables, ...graph.views].map((relation) => [relation.id, relation]));
    this.routines = groupBy(graph.functions, ({ schema, name }) => objectId(schema, name));
    this.policiesByTable = groupBy(graph.policies, tableIdOf);
    this.triggersByTable = groupBy(graph.triggers, tableIdOf);
    for (const type of graph.types) if (type.kind === 'enum') this.enums.set(type.id, type.labels);
  }

  /** An index of some of the same objects. */
  over(graph: SchemaGraph): SchemaIndex {
    return new SchemaIndex(graph, this.settings, this.reader, this.platform, this.assumed);
  }

  /** It is taken to have the platform's default grants. */
  private assumedTable({ schema, table: name }: Policy): Table {
    const privileges = this.serves(schema) ? ['DELETE', 'INSERT', 'SELECT', 'UPDATE'] : [];
    return {
      id: objectId(schema, name),
      schema,
      name,
      kind: 'table',
      grants: this.settings.apiRoles.map((grantee) => ({ grantee, privileges })),
      columns: [],
      constraints: [],
      indexes: [],
      rlsEnabled: true,
      columnsUnknown: true,
    };
  }

  relation(id: string): Table | View | undefined {
    return this.relations.get(id);
  }

  table(id: string): Table | undefined {
    const relation = this.relation(id);
    return relation && 'rlsEnabled' in relation ? relation : undefined;
  }

  find({ schema, name }: Named, searchPath = DEFAULT_SEARCH_PATH): Table | View | undefined {
    let found: Table | View | undefined;
    for (const each of schema ? [schema] : searchPath) found ??= this.relation(objectId(each, name));
    return found;
  }

  overloads({ schema, name }: Named, searchPath = DEFAULT_SEARCH_PATH): Routine[] {
    return (schema ? [schema] : searchPath).flatMap((each) => this.routines.get(objectId(each, name)) ?? []);
  }

  /** The project's functions that a call may mean, going by the number and names of its arguments. */
  candidatesFor({ call: name, schema, args, names }: Call, searchPath: readonly string[]): Routine[] {
    if (schema === 'auth' && AUTH_FUNCTIONS.includes(name)) return [];
    return this.overloads({ name, schema }, searchPath).filter((routine) => {
      const inputs = inputArguments(routine.args);
      const fitsCount =
        inputs.some(({ mode }) => mode === 'variadic') ||
        (args.length <= inputs.length && inputs.slice(args.length).every((input) => input.default !== undefined));
      return fitsCount && (names ?? []).every((each) => each === null || inputs.some((input) => input.name === each));
    });
  }

  routine(id: string): Routine | undefined {
    return this.routines.get(id.slice(0, id.indexOf('(')))?.find((routine) => routine.id === id);
  }

  policies(tableId: string): Policy[] {
    return this.policiesByTable.get(tableId) ?? [];
  }

  /** Those that apply when the role runs the command. */
  policiesFor(tableId: string, role: string, command: Command): Policy[] {
    const { isCoveredBy } = this.privilegesOf(role);
    return this.policies(tableId).filter((policy) => coversCommand(policy, command) && policy.roles.some(isCoveredBy));
  }

  /** USING and WITH CHECK, as far as the policy has them and they can be read. */
  clausesOf({ using, withCheck }: Policy): Expr[] {
    return [using, withCheck].flatMap((sql) => (sql === undefined ? [] : (this.reader.expression(sql) ?? [])));
  }

  triggers(tableId: string): Trigger[] {
    return this.triggersByTable.get(tableId) ?? [];
  }

  enumLabels(type: string): string[] | undefined {
    const name = type.replaceAll('"', '');
    return this.enums.get(name) ?? this.enums.get(`public.${name}`);
  }

  /** The labels of an enum that has all of these. */
  enumWith(...labels: string[]): string[] | undefined {
    return [...this.enums.values()].find((each) => labels.every((label) => each.includes(label)));
  }

  ownerOf({ owner }: View | Routine): string {
    return owner ?? this.graph.migrationRole ?? 'postgres';
  }

  privilegesOf(role: string): Privileges {
    const known = this.privileges.get(role) ?? privilegesOf(this.withPlatform, role);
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
  const named = splitNames(settings?.search_path ?? '', ',').filter(Boolean);
  return [...new Set([...named, 'public', schema])];
}

/** The place among a call's arguments of the one for this parameter, or -1. */
export const positionOf = ({ names }: Pick<Call, 'names'>, name: string | undefined, index: number): number =>
  name !== undefined && names?.includes(name) ? names.indexOf(name) : names?.[index] ? -1 : index;

/** The sets of columns that no two rows share. */
export const keysOf = ({ constraints, indexes }: Table): string[][] => [
  ...constraints.filter(({ type }) => type === 'primary_key' || type === 'unique').map(({ columns }) => columns),
  ...indexes.filter(({ unique }) => unique).map(({ columns }) => columns),
];

export const isUniqueColumn = (table: Table, column: string): boolean =>
  keysOf(table).some((key) => key.length === 1 && key[0] === column);
