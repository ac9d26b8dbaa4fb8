import type { Adapter } from '@sbtools/postgres';
import type { Column, Table } from '@sbtools/schema';
import type { Refusal } from './attempt.js';
import type { Person } from './people.js';
import { literal } from './row.js';
import { sampleValues } from './sample-values.js';
import type { SchemaIndex } from './schema-index.js';
import { PARTITION_RULE, type Rule, solve } from './solve.js';

export interface DraftInputs {
  database: Adapter;
  schema: SchemaIndex;
  table: Table;
  person: Person;
  rules: readonly Rule[];
  /** The values that a foreign key or ownership allows for a column, in order of preference. */
  linked: ReadonlyMap<string, () => Promise<string[]>>;
}

const VALID_TEXTS = `
  select text from unnest($1::text[]) with ordinality candidate (text, position)
  where pg_input_is_valid(text, $2) order by position`;

/** A row on its way to being accepted: each refusal by PostgreSQL changes the columns that it names. */
export class RowDraft {
  /** A column that is not here is left to its default. */
  readonly given = new Map<string, string>();
  readonly #inputs: DraftInputs;
  readonly #keyColumns: ReadonlySet<string>;
  readonly #broken = new Set<Rule>();

  constructor(inputs: DraftInputs) {
    this.#inputs = inputs;
    const { constraints, indexes } = inputs.table;
    const keys = [
      ...constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
      ...indexes.filter(({ unique }) => unique),
    ];
    this.#keyColumns = new Set(keys.flatMap(({ columns }) => columns));
  }

  /** Fills the columns that an application would have to, and those that tie the row to its owner. */
  async fill(): Promise<void> {
    for (const column of this.#inputs.table.columns) {
      if (column.generated !== undefined || this.#mayBeLeftOut(column)) continue;
      const [first] = await this.#options(column, false);
      if (first !== undefined) this.given.set(column.name, first);
    }
  }

  /** Gives whether anything could be changed. */
  async mend({ code, constraint = PARTITION_RULE, column: columnName }: Refusal): Promise<boolean> {
    const { table, rules } = this.#inputs;
    const column = code === '23502' ? table.columns.find(({ name }) => name === columnName) : undefined;
    if (column) {
      const value = (await this.#options(column, false)).find((option) => option !== 'null');
      return value !== undefined && this.#set(column, value);
    }
    const rule = code.startsWith('23') ? rules.find(({ name }) => name === constraint) : undefined;
    if (!rule) return false;
    this.#broken.add(rule);
    const touching = rules.filter(({ columns }) => columns.some((name) => rule.columns.includes(name)));
    const related = touching.filter((other) => this.#broken.has(other));
    return (
      (await this.#satisfy(touching, rule.columns)) ||
      (await this.#satisfy(
        related,
        related.flatMap(({ columns }) => columns),
      )) ||
      this.#satisfy([rule], rule.columns)
    );
  }

  #mayBeLeftOut(column: Column): boolean {
    if (this.#inputs.linked.has(column.name) || this.#keyColumns.has(column.name) || column.identity) return false;
    if (column.default !== undefined) return !column.default.startsWith('nextval(');
    // A missing tenant often means "shared by all", which is not the row that is wanted.
    return column.nullable && column.type !== 'uuid' && !column.name.endsWith('_id');
  }

  async #options(column: Column, withDefault: boolean): Promise<string[]> {
    const { database, schema, person, rules, linked } = this.#inputs;
    const orNull = column.nullable ? ['null'] : [];
    const links = await linked.get(column.name)?.();
    if (links) return [...links, ...orNull];
    const conditions = rules
      .filter(({ columns }) => columns.includes(column.name))
      .flatMap(({ condition }) => [condition, ...schema.bodiesCalledBy(condition)]);
    const isKey = this.#keyColumns.has(column.name) || column.identity !== undefined || /(^|_)id$/.test(column.name);
    const texts = [...new Set(sampleValues({ column, person, isKey, conditions }, schema.types))];
    const valid = await database.query<{ text: string }>(VALID_TEXTS, [texts, column.type]);
    const [first, ...others] = valid.map(({ text }) => literal(text));
    const usual = withDefault && column.default !== undefined ? [column.default] : [];
    return [...usual, ...(first === undefined ? [] : [first]), ...orNull, ...others];
  }

  /** Changes only the `free` columns, and as little as it can. */
  async #satisfy(rules: readonly Rule[], free: readonly string[]): Promise<boolean> {
    const named = new Set(rules.flatMap(({ columns }) => columns));
    const choices = [];
    for (const column of this.#inputs.table.columns.filter(({ name }) => named.has(name))) {
      const current = this.given.get(column.name) ?? column.default ?? 'null';
      const others =
        free.includes(column.name) && column.generated === undefined ? await this.#options(column, true) : [];
      choices.push({ column, options: [...new Set([current, ...others])] });
    }
    const positions = await solve(this.#inputs.database, choices, rules);
    const changes = choices.map(({ column, options }, index) => {
      const position = positions?.[index] ?? 0;
      return position > 0 && this.#set(column, options[position] ?? 'null');
    });
    return changes.includes(true);
  }

  #set({ name }: Column, value: string): boolean {
    const isNew = this.given.get(name) !== value;
    this.given.set(name, value);
    return isNew;
  }
}
