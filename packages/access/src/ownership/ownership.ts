import { type Routine, type Table, tableIdOf } from '@sbtools/schema';
import type { Source } from '@sbtools/sql/code';
import { isUniqueColumn, keysOf, type SchemaIndex } from '../schema-index.js';
import { type Domain, Domains, typeOf } from './domains.js';
import { type Secrecy, secrecyOf } from './secrets.js';
import { type ColumnUsage, Usage } from './usage.js';

/** A column that says whose a row is. */
export interface Link {
  column: string;
  /** It names a user, the row itself, or a tenant or other parent that is someone's. */
  kind: 'user' | 'key' | 'parent';
  /** The key that it refers to, where there is one. */
  target?: { table: Table; column: string };
  isNullable: boolean;
  /** Some policy, function or view compares it. */
  isCompared: boolean;
}

/** How the rows of a table come to be someone's. With no links, they are nobody's in particular. */
export interface Shape {
  links: Map<string, Link>;
  users: Link[];
  parents: Link[];
  /** Code looks the caller up in it to learn which tenants or parents they belong to. */
  isMembership: boolean;
  /** Its other columns describe the caller or their tenant, as a role or a plan does, and are not theirs to assume. */
  describesCaller: boolean;
  /** Each user has at most one row. */
  isPerUser: boolean;
}

const PLATFORM_LINKS: Record<string, Record<string, Link['kind']>> = {
  'auth.users': { id: 'user', email: 'user', phone: 'user' },
  'auth.identities': { id: 'key', user_id: 'user', email: 'user' },
  'auth.sessions': { id: 'key', user_id: 'user' },
  'auth.refresh_tokens': { user_id: 'user' },
  'auth.mfa_factors': { id: 'key', user_id: 'user' },
  'storage.objects': { id: 'key', name: 'parent', path_tokens: 'parent', owner: 'user', owner_id: 'user' },
  'realtime.messages': { topic: 'parent' },
};

/** Whose each table's rows are, from foreign keys and from what the project's own code compares with the caller. */
export class Ownership {
  readonly usage: Usage;
  /** The caller's tenant is named by a claim or a setting. */
  hasTenantClaim = false;
  private readonly domains: Domains;
  private readonly mentioned: Set<ColumnUsage>;
  private readonly users = new Set<Domain>();
  private readonly tenants = new Set<Domain>();
  private readonly owned = new Set<Domain>();
  private readonly shapes = new Map<Table, Shape>();
  private readonly attributes = new Map<Table, string[]>();
  private readonly trusted: Set<Table>;
  private readonly sourcesByTable = new Map<Table, Source[]>();

  /** `entryPoints` are the functions that an API role can call. */
  constructor(
    private readonly index: SchemaIndex,
    private readonly entryPoints: readonly Routine[],
  ) {
    const usage = new Usage(index);
    this.usage = usage;
    usage.addPolicies();
    for (const view of index.graph.views) usage.ofView(view);
    for (const trigger of index.graph.triggers) {
      const routine = index.routine(trigger.function);
      if (routine) usage.ofRoutine(routine, index.table(tableIdOf(trigger)));
    }
    for (const routine of entryPoints) usage.ofRoutine(routine);
    for (const [source, { table }] of usage.sources)
      this.sourcesByTable.set(table, [...(this.sourcesByTable.get(table) ?? []), source]);
    this.mentioned = new Set(index.tables.flatMap((table) => usage.columnsOf(table)));
    this.domains = new Domains(index, usage, [...this.mentioned]);
    this.findUsers();
    this.findTenants();
    this.spreadOwnership();
    this.trusted = this.findTrusted();
  }

  private findUsers(): void {
    const { domains, users, index, usage } = this;
    const accounts = index.table('auth.users');
    if (accounts) for (const name of ['id', 'email', 'phone']) users.add(domains.of(usage.column(accounts, name)));
    const candidates = [...this.mentioned].filter((column) => column.meetsCaller && !this.isPlatformLink(column));
    // Where a personal account has its user's id, accounts are still tenants: each has an owner of its own.
    const hasOwner = ({ root }: Domain): boolean =>
      root?.table.constraints.some(
        ({ references, columns }) =>
          references?.table === 'auth.users' &&
          !isUniqueColumn(root.table, columns.join()) &&
          root.table.columns.some(({ name, nullable }) => name === columns.join() && !nullable),
      ) === true;
    for (const column of candidates) (hasOwner(domains.of(column)) ? this.tenants : users).add(domains.of(column));
  }

  private findTenants(): void {
    for (const column of this.mentioned) {
      const domain = this.domains.of(column);
      if (column.meetsClaim && !this.users.has(domain) && !this.isLabel(column)) this.tenants.add(domain);
    }
    this.hasTenantClaim = [...this.mentioned].some(
      (column) => column.meetsClaimInPolicy && this.tenants.has(this.domains.of(column)),
    );
    for (const table of this.usage.consulted) {
      const columns = this.usage.columnsOf(table);
      const isCallers = (column: ColumnUsage): boolean =>
        (column.meetsCaller && this.users.has(this.domains.of(column))) ||
        (column.meetsClaim && !this.isLabel(column)) ||
        false;
      if (!columns.some(isCallers)) continue;
      for (const column of columns)
        if (!this.users.has(this.domains.of(column)) && this.namesTenant(column))
          this.tenants.add(this.domains.of(column));
    }
  }

  /** A role or a status, which the code spells out. */
  private isLabel(column: ColumnUsage): boolean {
    const type = typeOf(column);
    return (
      type === 'boolean' || this.index.enumLabels(type) !== undefined || (type !== 'uuid' && column.constants.size > 0)
    );
  }

  /** Roles or plans: the code picks their rows by name, and no guard asks whose they are. */
  private isLookup({ root }: Domain): boolean {
    const columns = root ? this.usage.columnsOf(root.table) : [];
    return (
      columns.some(({ table, name, constants }) => constants.size > 0 && isUniqueColumn(table, name)) &&
      !columns.some(({ meetsCaller, meetsClaim }) => meetsCaller || meetsClaim)
    );
  }

  /** For a column of a table in which the caller is looked up. A role's id is joined to find permissions, not rows. */
  private namesTenant(column: ColumnUsage): boolean {
    if (this.isLabel(column) || this.isLookup(this.domains.of(column))) return false;
    // A policy may compare a column with its own stored value just to keep it as it is.
    const isId =
      this.domains.referring.has(column) || typeOf(column) === 'uuid' || this.domains.of(column).columns.length > 1;
    const joined = new Set([...column.joins].map(({ table }) => table));
    if ([...column.checked].some((each) => !joined.has(each.table) && (each !== column || isId))) return true;
    const { root, columns } = this.domains.of(column);
    const isKeyed = this.domains.referring.has(column) || keysOf(column.table).some((key) => key.includes(column.name));
    const others = columns.filter((each) => each !== root && each.table !== column.table);
    return (
      isKeyed &&
      column !== root &&
      others.some(({ table }) => !joined.has(table) && this.index.policies(table.id).length > 0) &&
      (joined.size === 0 || column.meetsInput === true)
    );
  }

  /** The ids of rows that are someone's are someone's too. An unchecked, optional `created_by` makes nothing anyone's. */
  private spreadOwnership(): void {
    const { owned, users, domains, usage } = this;
    for (const domain of [...users, ...this.tenants]) owned.add(domain);
    for (const domain of owned) {
      for (const column of domain.columns) {
        const isNullable = column.table.columns.some(({ name, nullable }) => name === column.name && nullable);
        if (users.has(domain) && isNullable && !this.mentioned.has(column)) continue;
        for (const each of usage.columnsOf(column.table))
          if (
            domains.of(each).root === each &&
            (!this.isLookup(domains.of(each)) || !(users.has(domain) || isNullable))
          )
            owned.add(domains.of(each));
      }
    }
  }

  private isPlatformLink({ table, name }: ColumnUsage): boolean {
    return PLATFORM_LINKS[table.id]?.[name] === 'parent';
  }

  shapeOf(table: Table): Shape {
    let shape = this.shapes.get(table);
    if (!shape) {
      shape = this.readShape(table);
      this.shapes.set(table, shape);
    }
    return shape;
  }

  private readShape(table: Table): Shape {
    const links = new Map<string, Link>();
    const platform = PLATFORM_LINKS[table.id];
    for (const [column, kind] of Object.entries(platform ?? {}))
      links.set(column, { column, kind, isNullable: false, isCompared: true });
    for (const column of platform ? [] : this.usage.columnsOf(table)) {
      const link = this.linkOf(column);
      if (link) links.set(link.column, link);
    }
    const ofKind = (kind: Link['kind']): Link[] => [...links.values()].filter((link) => link.kind === kind);
    const [users, parents] = [ofKind('user'), ofKind('parent')];
    const isLookedUp = users.some(({ column }) => this.isLookedUpBy(table, column));
    const isTenantRoot = ofKind('key').some(({ column }) =>
      this.tenants.has(this.domains.of(this.usage.column(table, column))),
    );
    const isPerUser = users.some(({ column }) => isUniqueColumn(table, column));
    const isPerTenant = parents.some(({ isNullable }) => !isNullable);
    const shape = { links, users, parents, isPerUser, isMembership: false, describesCaller: false };
    const isAskedAboutCaller = (this.sourcesByTable.get(table) ?? []).some((source) =>
      this.asksOnlyForUser(source, shape),
    );
    shape.isMembership =
      isLookedUp && parents.some(({ column }) => this.tenants.has(this.domains.of(this.usage.column(table, column))));
    shape.describesCaller = isPerUser || (!isPerTenant && (isAskedAboutCaller || isTenantRoot));
    return shape;
  }

  private linkOf(column: ColumnUsage): Link | undefined {
    const { table, name } = column;
    const domain = this.domains.of(column);
    const meetsFile = [...column.checked, ...column.joins].some((each) => this.isPlatformLink(each));
    if ((!this.owned.has(domain) && !meetsFile) || this.secrecyOf(table, name) === 'secret') return undefined;
    const { root } = domain;
    return {
      column: name,
      kind: this.users.has(domain) ? 'user' : root === column ? 'key' : 'parent',
      target: root && root !== column ? { table: root.table, column: root.name } : undefined,
      isNullable: table.columns.some((each) => each.name === name && each.nullable),
      isCompared: this.mentioned.has(column),
    };
  }

  /** Whether some query finds the caller's rows of the table by this column. */
  isLookedUpBy(table: Table, column: string): boolean {
    const { meetsCaller, meetsClaim } = this.usage.column(table, column);
    const sources = meetsCaller || meetsClaim ? (this.sourcesByTable.get(table) ?? []) : [];
    return sources.some((source) => this.usage.sources.get(source)?.tested.has(column));
  }

  private asksOnlyForUser(source: Source, { links }: Pick<Shape, 'links'>): boolean {
    const usage = this.usage.sources.get(source);
    const tested = [...(usage?.tested ?? [])].flatMap((column) => links.get(column) ?? []);
    return !usage?.comparesItself && tested.length > 0 && tested.every(({ kind }) => kind === 'user');
  }

  /** Whether some query believes the caller's row there without asking which tenant or parent it is about. */
  isBelievedAlone(table: Table): boolean {
    const shape = this.shapeOf(table);
    const sources = this.sourcesByTable.get(table) ?? [];
    if (sources.some((source) => this.usage.sources.get(source)?.comparesItself)) return true;
    if (shape.isPerUser && this.queriedAttributesOf(table).length > 0) return true;
    return sources.some((source) => this.testsPrivilege(source, table));
  }

  /** Whether the query asks if the caller is in a table such as `admins`, where an ordinary user has no row. */
  testsPrivilege(source: Source, table: Table): boolean {
    const shape = this.shapeOf(table);
    return shape.parents.length === 0 && this.asksOnlyForUser(source, shape);
  }

  isMentioned(table: Table, name: string): boolean {
    return this.mentioned.has(this.usage.column(table, name));
  }

  /** The columns other than links that some query reads, in order to test them or to make another row of them. */
  queriedAttributesOf(table: Table): string[] {
    const { links, describesCaller } = this.shapeOf(table);
    const matters = ({ name, isQueried, isTested, isCopied }: ColumnUsage): boolean | undefined =>
      isQueried && !links.has(name) && (isTested || (isCopied && !describesCaller));
    const known =
      this.attributes.get(table) ??
      this.usage
        .columnsOf(table)
        .filter(matters)
        .map(({ name }) => name);
    this.attributes.set(table, known);
    return known;
  }

  /** Whether a guard reads the table, or a function that writes what a guard reads. */
  isTrusted(table: Table): boolean {
    return this.trusted.has(table);
  }

  private findTrusted(): Set<Table> {
    const { usage } = this;
    const helpers = [...usage.ofPolicies.callees].flatMap((routine) => [...usage.callTreeOf(routine)]);
    const readByPolicies = new Set(
      [usage.ofPolicies, ...helpers.map((routine) => usage.ofRoutine(routine))].flatMap(({ reads }) => [...reads]),
    );
    const guarding = new Set(readByPolicies);
    for (const { table, tested, isInGuard } of usage.sources.values()) {
      const { links, isMembership, isPerUser } = this.shapeOf(table);
      const isSecret = (column: string): boolean => this.secrecyOf(table, column) !== undefined;
      const isByLink = [...tested].some((column) => links.has(column));
      if (
        (isInGuard && [...tested].some((column) => usage.column(table, column).meetsCaller)) ||
        isMembership ||
        (isPerUser && isByLink) ||
        (links.size > 0 && [...tested].some(isSecret))
      )
        guarding.add(table);
    }
    const grantsAccess = (table: Table): boolean =>
      guarding.has(table) && (this.shapeOf(table).isMembership || readByPolicies.has(table));
    const writers = this.entryPoints
      .map((routine) => usage.ofRoutine(routine))
      .filter(({ writes }) => [...writes.keys()].some(grantsAccess));
    const sources = writers
      .flatMap(({ reads }) => [...reads])
      .filter((table) => this.shapeOf(table).parents.length + this.shapeOf(table).users.length > 1);
    const trusted = new Set([...guarding, ...sources].filter((table) => usage.consulted.has(table)));
    for (const trigger of this.index.graph.triggers) {
      const [routine, table] = [this.index.routine(trigger.function), this.index.table(tableIdOf(trigger))];
      const written = routine ? [...usage.ofRoutine(routine).writes.keys()] : [];
      if (!table || table.schema === 'auth' || trusted.has(table) || !written.some(grantsAccess)) continue;
      // Its trigger acts on the row as a query of it would.
      for (const column of usage.columnsOf(table)) column.isQueried ||= this.mentioned.has(column);
      this.attributes.delete(table);
      trusted.add(table);
    }
    return trusted;
  }

  secrecyOf(table: Table, name: string): Secrecy | undefined {
    const column = table.columns.find((each) => each.name === name);
    const usage = this.usage.column(table, name);
    const isReferenced = this.domains.of(usage).columns.some((each) => this.domains.referring.has(each));
    return column && secrecyOf(table, column, isReferenced);
  }

  /** The columns of other tables that hold the same ids as this one. */
  columnsLike(table: Table, name: string): { table: Table; name: string }[] {
    return this.domains.of(this.usage.column(table, name)).columns.filter((column) => column.table !== table);
  }
}
