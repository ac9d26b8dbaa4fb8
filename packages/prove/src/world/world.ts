import { qualifiedName, quoteLiteral } from '@sbtools/schema';
import { getOrAdd } from '../collections.js';
import type { Engine, Values } from '../engine/engine.js';
import { TRIGGERS_OFF, TRIGGERS_ON, withoutTriggers } from '../engine/helpers-sql.js';
import type { TypeFamily } from '../model/catalog.js';
import { EMAIL, type Kind, USER } from '../model/kinds.js';
import type { ColumnModel, Model, TableModel } from '../model/model.js';
import { ACCOUNTS, BOB, GUEST, leaderOf, NINA, NOBODY, type Person } from './people.js';
import { deleteSql, literal, type Row, rowSql, setSql } from './row.js';
import type { Seed } from './sample-values.js';

/** A cell whose value stands nowhere else. */
export interface Mark {
  token: string;
  row: Row;
  column: ColumnModel;
}

/** Whom a row names, and whose parents it hangs from. */
export interface Stake {
  people: Person[];
  /** The kinds of its parents on the victim's side. */
  victimParents: Kind[];
  hasOtherParent: boolean;
}

/** Times and fractions hold digits that could pass for a mark. */
const NOISE = /(?<=\d)\.\d+|\d{4}-\d\d-\d\d(?:[ T][\d:.]+(?:[+-][\d:]+)?)?(?![\w-])/g;
const TOKEN = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[a-z]+@example\.com|[a-z0-9]+/g;

export const tokensOf = (text: string): string[] => text.toLowerCase().replace(NOISE, ' ').match(TOKEN) ?? [];

/** The rows that the search starts from, and what it takes to recognise them again. */
export class World {
  readonly model: Model;
  readonly engine: Engine;
  readonly rows: Row[] = [];
  /** For each table, a row of Alice's that is not stored, for her to insert. */
  readonly spares = new Map<string, Row>();
  /** Why a table has no row of Bob's. */
  readonly problems = new Map<string, string>();
  /** The labels that signing up gives, by table. */
  readonly atSignUp = new Map<string, Values>();
  readonly #ids = new Map<string, string>();
  readonly #owners = new Map<string, { person: Person; kind: Kind }>();
  readonly #marks = new Map<string, Mark[]>();
  readonly #seeded = new Set<string>();
  #serial = 0;

  constructor(model: Model, engine: Engine) {
    this.model = model;
    this.engine = engine;
    for (const person of [...ACCOUNTS, GUEST, NINA]) {
      for (const id of [person.id, String(person.number)]) this.#owners.set(id, { person, kind: USER });
      this.#owners.set(person.email, { person, kind: EMAIL });
    }
  }

  /** The numbers fit a smallint, and stay clear of what a sequence gives. */
  newSeed({ name, id }: Person): Seed {
    const serial = ++this.#serial;
    const uuid = `${id.slice(0, 24)}${String(serial).padStart(12, '0')}`;
    const seed = { word: `${name}${serial}`, number: 11_000 + serial, uuid };
    for (const value of Object.values(seed)) this.#seeded.add(String(value));
    return seed;
  }

  /** The id of the person's own thing of a kind: their account, their tenant, their row. */
  idOf(kind: Kind, person: Person, family?: TypeFamily): string {
    if (kind === USER) return family === 'integer' ? String(person.number) : person.id;
    if (kind === EMAIL) return person.email;
    const holder = this.#holderOf(kind, person);
    return getOrAdd(this.#ids, `${holder.name} ${kind}`, () => {
      const families = [...this.model.columns.values()].flatMap((column) =>
        column.kind === kind ? column.family : [],
      );
      const { uuid, number, word } = this.newSeed(holder);
      const id = families.includes('uuid') ? uuid : families.includes('integer') ? String(number) : word;
      if (holder !== NOBODY) this.#owners.set(id, { person: holder, kind });
      return id;
    });
  }

  #holderOf(kind: Kind, person: Person): Person {
    if (this.model.personKinds.has(kind)) return person;
    return this.model.ownedKinds.has(kind) ? leaderOf(person) : NOBODY;
  }

  add(row: Row): void {
    const isFirst = !this.rows.some(
      ({ table, holder }) =>
        table === row.table && (table.isPerPerson ? holder === row.holder : holder.side === row.holder.side),
    );
    this.rows.push(row);
    for (const column of row.table.columns) {
      const text = row.values.get(column.name);
      if (typeof text !== 'string') continue;
      if (column.kind === column.slot && column.kind !== USER && column.kind !== EMAIL && isFirst) {
        this.#ids.set(`${this.#holderOf(column.slot, row.holder).name} ${column.slot}`, text);
        if (row.holder !== NOBODY && column.use !== 'content' && (text.length > 3 || column.use === 'key'))
          this.#owners.set(text, { person: row.holder, kind: column.slot });
      }
      const isOwn = column.kind === undefined || column.kind === column.slot;
      for (const token of isOwn || column.use === 'link' ? tokensOf(text) : []) {
        const isTelling = this.#seeded.has(token) || this.#owners.has(token);
        if (isTelling) getOrAdd(this.#marks, token, () => []).push({ token, row, column });
      }
    }
  }

  rowsOf(table: TableModel, holder: Person): Row[] {
    return this.rows.filter((row) => row.table === table && row.holder === holder);
  }

  /** The row to reach: Bob's, or any where the table has no owners. */
  targetIn(table: TableModel): Row | undefined {
    return this.rowsOf(table, table.isOwned ? BOB : NOBODY)[0];
  }

  marksIn(text: string): Mark[] {
    return [...new Set(tokensOf(text))].flatMap((token) => this.#marks.get(token) ?? []);
  }

  /** The numbers that stand in the victim's rows only. */
  get victimNumbers(): string[] {
    return [...this.#marks].flatMap(([token, [mark]]) =>
      /^\d+$/.test(token) && mark?.row.holder.side === 'victim' ? token : [],
    );
  }

  /** It is an id, and so could be guessed or seen in a link. */
  isId(token: string): boolean {
    const { kind } = this.#owners.get(token) ?? {};
    return kind !== undefined && kind !== EMAIL && !this.model.secretKinds.has(kind);
  }

  /** Whose the outermost folder of a path is. */
  firstOwnerIn(path: string): Person | undefined {
    return tokensOf(path).flatMap((token) => this.#owners.get(token)?.person ?? [])[0];
  }

  stakeOf(table: TableModel, values: Values): Stake {
    const stake: Stake = { people: [], victimParents: [], hasOtherParent: false };
    for (const { name, use, kind = '', slot, type } of table.columns) {
      const text = values.get(name);
      const isTenantKey = use === 'key' && this.model.tenantKinds.has(slot);
      if (typeof text !== 'string' || !(use === 'link' || use === 'structured' || isTenantKey)) continue;
      const isCompound = use === 'structured' || type.endsWith('[]');
      const owners = (isCompound ? tokensOf(text) : [text]).flatMap((token) => this.#owners.get(token) ?? []);
      for (const owner of owners) {
        if (this.model.personKinds.has(owner.kind)) stake.people.push(owner.person);
        else if (owner.person.side === 'victim') stake.victimParents.push(owner.kind);
        else stake.hasOtherParent = true;
      }
      // An id that the world does not know was made during the search, by the one who searches.
      if (owners.length > 0 || isCompound || kind === EMAIL) continue;
      if (this.model.personKinds.has(kind)) stake.people.push(NINA);
      else stake.hasOtherParent = true;
    }
    return stake;
  }

  /** Gives whether the table took the value. */
  async relabel(row: Row, { name, type }: ColumnModel, label: string | null): Promise<boolean> {
    const sql = labelSql(label, type);
    const { error, changes } = await this.engine.apply({ sql: withoutTriggers(setSql(row, name, sql)) });
    if (error || !changes[0]?.new) return false;
    row.given?.set(name, sql);
    row.values.set(name, changes[0].new.get(name) ?? null);
    return true;
  }

  async remove(row: Row): Promise<void> {
    await this.engine.apply({ sql: withoutTriggers(deleteSql(row)) });
    this.rows.splice(this.rows.indexOf(row), 1);
  }

  /** Makes the rows of these tables, or of all. */
  setupSql(tableIds?: ReadonlySet<string>, isNeeded = (_holder: Person): boolean => true): string[] {
    const isWanted = (id: string): boolean => tableIds?.has(this.model.catalog.rootOf(id)) ?? true;
    const buckets = [...this.model.tables.values()].filter(
      ({ id, bucket }) => bucket && bucket.isPublic === undefined && isWanted(id),
    );
    const materialized = this.model.views.filter(({ id, view }) => view.materialized && isWanted(id));
    return [
      TRIGGERS_OFF,
      ...buckets.map(({ bucket }) => bucketSql(bucket?.id ?? '')),
      ...this.rows.filter(({ given, table, holder }) => given && isWanted(table.id) && isNeeded(holder)).map(rowSql),
      TRIGGERS_ON,
      ...materialized.map(({ view }) => `refresh materialized view ${qualifiedName(view)}`),
    ];
  }
}

export const bucketSql = (id: string): string =>
  `insert into storage.buckets (id, name) values (${quoteLiteral(id)}, ${quoteLiteral(id)}) on conflict do nothing`;

export const arrayText = (items: readonly (string | null)[]): string =>
  `{${items.flatMap((item) => (item === null ? [] : JSON.stringify(item)))}}`;

/** A label of an array column is one of its elements. */
export const labelSql = (label: string | null, type: string): string =>
  literal(type.endsWith('[]') && label !== null && !label.startsWith('{') ? arrayText([label]) : label);
