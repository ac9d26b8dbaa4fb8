import { getOrAdd, unique } from '../collections.js';
import { USERS } from '../model/catalog.js';
import { APP_METADATA, USER_METADATA } from '../model/flows.js';
import { EMAIL, USER, uniqueKeysOf } from '../model/kinds.js';
import { FUTURE } from '../model/labels.js';
import { type ColumnModel, isPersonLink, type Model, type TableModel } from '../model/model.js';
import { Choices } from './choices.js';
import { ALICE, GUEST, leaderOf, NOBODY, type Person, partnerOf } from './people.js';
import { literal, type Row, rowSql } from './row.js';
import { RowDraft } from './row-draft.js';
import { sampleValues } from './sample-values.js';
import { type RowRule, rowRulesOf } from './solve.js';
import { labelSql, type World } from './world.js';

export interface RowRequest {
  table: TableModel;
  holder: Person;
  /** It is not the holder's first row of the table, so its keys are new. */
  isExtra?: boolean;
  /** It is only tried, and not stored. */
  isSpare?: boolean;
}

const MAX_REPAIRS = 25;
const VALID_TEXTS = `
  select text from unnest($1::text[]) with ordinality candidate (text, position)
  where sbt_proof.is_valid(text, $2) order by position`;

/** The columns that name people, the one whom the row is about first. */
export function peopleColumnsOf(model: Model, table: TableModel): ColumnModel[] {
  const keys = uniqueKeysOf(table.table);
  const rank = ({ name, slot, kind }: ColumnModel): number =>
    Number(kind === EMAIL) * 8 -
    Number(keys.some((key) => key.join() === name)) * 4 -
    Number(keys.flat().includes(name)) * 2 -
    Number(model.flows.of(slot).compared.size > 0);
  return table.links.filter((link) => isPersonLink(model, link)).sort((left, right) => rank(left) - rank(right));
}

/** Works out rows that PostgreSQL accepts. Triggers must be off. */
export class RowMaker {
  readonly #world: World;
  readonly #rules = new Map<TableModel, Promise<RowRule[]>>();

  constructor(world: World) {
    this.#world = world;
  }

  /** Gives the row, or why none could be made. */
  async make(request: RowRequest): Promise<Row | string> {
    const { engine } = this.#world;
    const { table, holder, isSpare } = request;
    const rules = await getOrAdd(this.#rules, table, () => rowRulesOf(engine.database, table.table));
    const optionsOf = (column: ColumnModel, isFirstEnough: boolean): Promise<(string | undefined)[]> =>
      this.#optionsOf(request, column, rules, isFirstEnough);
    const draft = new RowDraft({ engine, table, rules, optionsOf });
    await draft.fill();
    if (table.id === USERS) this.#addMetadata(draft.given, holder);
    for (let repairs = 0; ; repairs++) {
      const statement = { sql: rowSql({ table, given: draft.given }) };
      const { error, changes } = await (isSpare ? engine.attempt(statement) : engine.apply(statement));
      if (changes[0]?.new) return { table, holder, given: draft.given, values: new Map(changes[0].new) };
      if (!error || repairs === MAX_REPAIRS || !(await draft.repair(error)))
        return error?.message ?? 'the insert stored nothing';
    }
  }

  #addMetadata(given: Map<string, string>, holder: Person): void {
    const choices = new Choices(this.#world, holder, this.#world.newSeed(holder));
    for (const [column, slot] of [
      ['raw_user_meta_data', USER_METADATA],
      ['raw_app_meta_data', APP_METADATA],
    ] as const) {
      if (this.#world.model.usedSlots.has(slot)) given.set(column, literal(choices.json(slot)[0]?.text));
    }
  }

  async #optionsOf(
    request: RowRequest,
    column: ColumnModel,
    rules: readonly RowRule[],
    isFirstEnough: boolean,
  ): Promise<(string | undefined)[]> {
    const world = this.#world;
    const { table, holder, isExtra, isSpare } = request;
    const { use, kind, slot, type, family, nullable } = column;
    const orNull = nullable ? ['null'] : [];
    if (table.bucket && column.name === 'bucket_id') return [literal(table.bucket.id)];
    if (table.id === USERS) return [literal(world.idOf(slot, holder))];
    if (use === 'link') return [...this.#linkOptions(request, column), ...orNull];
    if (use === 'structured')
      return [
        literal(new Choices(world, holder, world.newSeed(holder)).ofColumn(column)[0]?.text),
        undefined,
        ...orNull,
      ];
    if (use !== 'label' && kind !== undefined && kind !== slot)
      return [labelSql(world.idOf(kind, NOBODY), type), ...orNull];

    const first =
      use === 'label' ? this.#labelOptions(table, column) : this.#keepsDefault(table, column) ? [undefined] : [];
    if (first.length > 0 && isFirstEnough) return first;
    const checks = rules.filter(({ columns }) => columns.includes(column.name)).map(({ condition }) => condition);
    const id = kind === slot && !isExtra && !isSpare ? [world.idOf(slot, holder)] : [];
    const seed = world.newSeed(isSpare ? ALICE : holder);
    const texts = unique([
      ...id,
      ...sampleValues(world.model.catalog, type, seed, [...checks, ...this.#bodiesCalledBy(checks)]),
    ]);
    const isSurelyValid = isFirstEnough && family !== 'other' && /^\w+$/.test(type);
    const valid = isSurelyValid
      ? texts
      : (await world.engine.database.query<{ text: string }>(VALID_TEXTS, [texts, type])).map(({ text }) => text);
    const maxLength = Number(/char\w*(?: varying)?\((\d+)\)$/.exec(type)?.[1] ?? Infinity);
    const [best, ...others] = valid.filter((text) => text.length <= maxLength).map(literal);
    return [...first, best, ...(column.default === undefined ? [] : [undefined]), ...orNull, ...others];
  }

  /** Every other column gets a value that can be recognised. */
  #keepsDefault({ table }: TableModel, { family, nullable, use, slot, name, default: fallback }: ColumnModel): boolean {
    const { flows, columns } = this.#world.model;
    const isCounter = flows.of(slot).isOrdered && [...flows.of(slot).compared].some((other) => columns.has(other));
    const isUnmarkable = ['time', 'boolean', 'enum', 'other'].includes(family) || isCounter;
    const isUnique = use === 'key' || uniqueKeysOf(table).some((key) => key.join() === name);
    return Boolean(isUnmarkable) && !isUnique && (nullable || fallback !== undefined);
  }

  #bodiesCalledBy(conditions: readonly string[]): string[] {
    const names = conditions.join(' ').match(/\w+(?="?\()/g) ?? [];
    return names.flatMap((name) => this.#world.model.catalog.routines(undefined, name)).map(({ body }) => body);
  }

  /** What a new row would have: the value that signing up gives, the default, or one that the code does not single out. */
  #labelOptions(table: TableModel, column: ColumnModel): (string | undefined)[] {
    const { labels, type, slot, family, nullable, name, kind } = column;
    const { tested, isNullTested } = this.#world.model.flows.of(slot);
    const atSignUp =
      table.isPerPerson || table.links.length === 1 ? this.#world.atSignUp.get(table.id)?.get(name) : undefined;
    const untested = labels.filter((label) => label === null || !tested.has(label));
    const filler = family === 'text' && kind === undefined && !/\(/.test(type) ? ['ordinary'] : [];
    const ordinary =
      family === 'time'
        ? [nullable && isNullTested ? null : FUTURE]
        : family === 'boolean'
          ? ['false']
          : [...untested, ...filler];
    return [
      ...(atSignUp === undefined || family === 'time' ? [] : [labelSql(atSignUp, type)]),
      ...(column.default === undefined ? [] : [undefined]),
      ...[...ordinary, ...labels].map((label) => labelSql(label, type)),
    ];
  }

  #linkOptions({ table, holder, isExtra }: RowRequest, column: ColumnModel): string[] {
    const { model } = this.#world;
    const { kind = USER, type, family, nullable, slot } = column;
    const idsOf = (...people: Person[]): string[] =>
      people.map((each) => labelSql(this.#world.idOf(kind, each, family), type));
    if (!isPersonLink(model, column)) {
      const isOwnKind = model.tableOf.get(kind)?.id === model.catalog.rootOf(table.id) && kind !== slot;
      return isOwnKind && nullable ? ['null', ...idsOf(holder)] : idsOf(holder);
    }
    const people = peopleColumnsOf(model, table);
    const partner = partnerOf(holder);
    if (people[0] === column && kind !== EMAIL) return idsOf(holder, partner);
    if (table.bucket || (kind === EMAIL && (table.isPerPerson || table.links.length === 1))) return idsOf(holder);
    // An address in a tenant's row is that of someone who is yet to join.
    if (kind === EMAIL) return idsOf(holder.side === 'victim' ? GUEST : isExtra ? leaderOf(holder) : partner, holder);
    const isUnset = nullable && model.flows.of(slot).isNullTested;
    return [...(isUnset ? ['null'] : []), ...idsOf(table.isTenant ? holder : partner, holder, partner)];
  }
}
