import type { Adapter } from '@sbtools/postgres';
import { type Constraint, qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import { attempt, type Refusal } from './attempt.js';
import { CAROL, claimsOf, type Person } from './people.js';
import { userRow } from './platform-rows.js';
import { insertOf, literal, type Row } from './row.js';
import { RowDraft } from './row-draft.js';
import { PRIVILEGED } from './sample-values.js';
import { type SchemaIndex, USERS } from './schema-index.js';
import { rulesOf } from './solve.js';

/** A row, or why none could be made. */
export type Made = { row: Row; problem?: undefined } | { row?: undefined; problem: string };

const MOST_REPAIRS = 25;

/** A table whose rows are a list of the powerful. */
const LIST_OF_ADMINS =
  /(^|_)(admins?|administrators?|staff|super_?(user|admin)s?|moderators?|operators?)(_(users?|members?|profiles?|accounts?|emails?|roles?|list))?$/i;

interface Link {
  constraint: Constraint;
  parent: string;
  /** What each of the foreign key's columns must hold, for the parent row of a person. */
  valuesFor(person: Person): Promise<(string | null | undefined)[] | undefined>;
}

/** Works out rows that PostgreSQL accepts. It needs an open transaction with triggers off, and leaves its rows there. */
export class RowMaker {
  readonly #database: Adapter;
  readonly #schema: SchemaIndex;
  readonly #made = new Map<string, Made | 'in progress'>();

  constructor(database: Adapter, schema: SchemaIndex) {
    this.#database = database;
    this.#schema = schema;
  }

  /** A row that was made earlier. */
  find(tableId: string, person: Person): Row | undefined {
    const made = this.#made.get(`${person.name} ${tableId}`);
    return made === 'in progress' ? undefined : made?.row;
  }

  async make(tableId: string, person: Person): Promise<Made> {
    const key = `${person.name} ${tableId}`;
    const earlier = this.#made.get(key);
    if (earlier) return earlier === 'in progress' ? { problem: 'it refers to itself' } : earlier;
    this.#made.set(key, 'in progress');
    const table = this.#schema.tables.get(tableId);
    const made = table ? await this.#makeIn(table, person) : await this.#makePlatformRow(tableId, person);
    this.#made.set(key, made);
    return made;
  }

  async #makePlatformRow(tableId: string, person: Person): Promise<Made> {
    if (tableId !== USERS) return { problem: "it is the platform's" };
    const row = userRow(person);
    const { refusal } = await attempt(this.#database, () => this.#database.exec(insertOf(row)), true);
    return refusal ? { problem: refusal.message } : { row };
  }

  async #makeIn(table: Table, person: Person): Promise<Made> {
    if (table.kind === 'foreign') return { problem: 'its rows are on another server' };
    if (table.kind === 'partitioned') return this.#makeInPartition(table, person);

    const links = this.#linksOf(table);
    const linked = new Map<string, () => Promise<string[]>>();
    for (const column of table.columns.filter((each) => this.#schema.isOwnerColumn(table, each))) {
      linked.set(column.name, async () => [person, CAROL].map(({ id }) => literal(id)));
    }
    for (const link of links) await this.#addLink(link, table, person, linked);

    const database = this.#database;
    const draft = new RowDraft({
      database,
      schema: this.#schema,
      table,
      person,
      rules: await rulesOf(database, table),
      linked,
    });
    await draft.fill();
    const overridesIdentity = table.columns.some((column) => column.identity === 'always');
    const inserted = { table, given: draft.given, overridesIdentity };
    let refusal: Refusal | undefined;
    for (let repairs = 0; repairs < MOST_REPAIRS && (!refusal || (await draft.mend(refusal))); repairs++) {
      await database.exec(claimsOf('authenticated', person));
      const outcome = await attempt(database, () => this.#read(table, `${insertOf(inserted)} returning`), true);
      if (outcome.result) return { row: this.#describe({ ...inserted, stored: outcome.result }, table, person, links) };
      refusal = outcome.refusal;
    }
    // A table of settings or of kinds may have room for no further row. Then one that is there will do.
    const stored = await this.#read(table, 'select', `from ${qualifiedName(table)} limit 1`);
    if (stored) return { row: { ...this.#describe({ table, stored }, table, person, []), ownerColumns: [] } };
    return { problem: refusal?.message ?? 'the insert stored nothing' };
  }

  async #makeInPartition(table: Table, person: Person): Promise<Made> {
    let made: Made = { problem: 'it has no partition to hold a row' };
    for (const partition of this.#schema.partitionsOf(table)) {
      made = await this.make(partition.id, person);
      if (made.row) return { row: { ...made.row, table } };
    }
    return made;
  }

  #linksOf(table: Table): Link[] {
    return table.constraints.flatMap((constraint): Link[] => {
      const { references } = constraint;
      if (!references) return [];
      const valuesFor: Link['valuesFor'] = async (person) => {
        const { row } = await this.make(references.table, person);
        return row && references.columns.map((column) => row.stored.get(column));
      };
      return [{ constraint, parent: references.table, valuesFor }];
    });
  }

  /** In a circle of references the parent is not there yet. It will get the same key that the column gets by default. */
  async #addLink(
    link: Link,
    table: Table,
    person: Person,
    linked: Map<string, () => Promise<string[]>>,
  ): Promise<void> {
    const own = await link.valuesFor(person);
    const isCircle = this.#made.get(`${person.name} ${link.parent}`) === 'in progress' && link.parent !== table.id;
    for (const [index, name] of link.constraint.columns.entries()) {
      const isNullable = table.columns.some((column) => column.name === name && column.nullable);
      if (!own) {
        if (isNullable && !isCircle && !linked.has(name)) linked.set(name, async () => []);
        continue;
      }
      linked.set(name, async () => {
        const isRuled = table.constraints.some(({ type, columns }) => type === 'check' && columns.includes(name));
        const other = isRuled ? await link.valuesFor(CAROL) : undefined;
        return [own, ...(other ? [other] : [])].map((values) => literal(values[index]));
      });
    }
  }

  async #read(table: Table, before: string, after = ''): Promise<Row['stored'] | undefined> {
    const texts = table.columns.map(({ name }) => `${quoteIdent(name)}::text`).join(', ');
    const [row] = await this.#database.query<{ texts: (string | null)[] }>(
      `${before} array[${texts}]::text[] as texts ${after}`,
    );
    return row && new Map(table.columns.map(({ name }, index) => [name, row.texts[index] ?? null]));
  }

  #describe(row: Pick<Row, 'table' | 'given' | 'stored'>, table: Table, person: Person, links: readonly Link[]): Row {
    const { given, stored } = row;
    const filled = links.filter(({ constraint }) => constraint.columns.every((name) => stored.get(name) !== null));
    const toOwned = filled.filter(({ parent }) => this.find(parent, person)?.ownerColumns.length);
    const holdingId = table.columns.filter(
      (column) => stored.get(column.name) === person.id && this.#schema.isOwnerColumn(table, column),
    );
    const primaryKey = table.constraints.find(({ type }) => type === 'primary_key')?.columns;
    const isRankGiven = [...(given?.values() ?? [])].some((value) => PRIVILEGED.test(value));
    const isWithinTenant = filled.some(({ parent }) => parent !== USERS && !/user|profile|role/.test(parent));
    return {
      ...row,
      key: primaryKey ?? [...(given ?? stored).keys()],
      ownerColumns: [
        ...new Set([...holdingId.map(({ name }) => name), ...toOwned.flatMap(({ constraint }) => constraint.columns)]),
      ],
      parents: filled.flatMap(({ parent, constraint }) => {
        const other = this.find(parent, CAROL);
        const isCarols =
          other &&
          constraint.columns.every(
            (name, index) => stored.get(name) === other.stored.get(constraint.references?.columns[index] ?? ''),
          );
        return [{ table: parent, person: isCarols ? CAROL : person }];
      }),
      isPrivileged: !isWithinTenant && (isRankGiven || LIST_OF_ADMINS.test(table.name)),
    };
  }
}
