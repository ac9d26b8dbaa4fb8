import type { Engine, SqlError } from '../engine/engine.js';
import type { ColumnModel, TableModel } from '../model/model.js';
import { PARTITION_RULE, type RowRule, solve } from './solve.js';

export interface DraftInputs {
  engine: Engine;
  table: TableModel;
  rules: readonly RowRule[];
  /** SQL for the values that a column may take, the best first. `undefined` leaves it to its default. */
  optionsOf(column: ColumnModel, isFirstEnough: boolean): Promise<(string | undefined)[]>;
}

/** A row on its way to being accepted: each refusal by PostgreSQL changes the columns that it names. */
export class RowDraft {
  /** A column that is not here is left to its default. */
  readonly given = new Map<string, string>();
  readonly #inputs: DraftInputs;
  readonly #broken = new Set<RowRule>();

  constructor(inputs: DraftInputs) {
    this.#inputs = inputs;
  }

  async fill(): Promise<void> {
    for (const column of this.#inputs.table.columns) {
      const [first] = column.generated === undefined ? await this.#inputs.optionsOf(column, true) : [];
      if (first !== undefined) this.given.set(column.name, first);
    }
  }

  /** Gives whether anything could be changed. */
  async repair({ code, constraint = PARTITION_RULE, column: columnName }: SqlError): Promise<boolean> {
    const { table, rules } = this.#inputs;
    const column = code === '23502' ? table.columns.find(({ name }) => name === columnName) : undefined;
    if (column) {
      const value = (await this.#inputs.optionsOf(column, false)).find((option) => option && option !== 'null');
      return value !== undefined && this.#set(column, value);
    }
    const rule = code.startsWith('23') ? rules.find(({ name }) => name === constraint) : undefined;
    if (!rule) return false;
    this.#broken.add(rule);
    const touching = rules.filter(({ columns }) => columns.some((name) => rule.columns.includes(name)));
    const related = touching.filter((other) => this.#broken.has(other));
    const relatedColumns = related.flatMap(({ columns }) => columns);
    return (
      (await this.#satisfy(touching, rule.columns)) ||
      (await this.#satisfy(related, relatedColumns)) ||
      this.#satisfy([rule], rule.columns)
    );
  }

  /** Changes only the `free` columns, and as little as it can. */
  async #satisfy(rules: readonly RowRule[], free: readonly string[]): Promise<boolean> {
    const { table, engine } = this.#inputs;
    const named = new Set(rules.flatMap(({ columns }) => columns));
    const choices = [];
    for (const column of table.columns.filter(({ name }) => named.has(name))) {
      const fallback = column.default ?? 'null';
      const isFree = free.includes(column.name) && column.generated === undefined;
      const others = isFree ? await this.#inputs.optionsOf(column, false) : [];
      const options = [this.given.get(column.name), ...others].map((option) => option ?? fallback);
      choices.push({ column, options: [...new Set(options)] });
    }
    const positions = await solve(engine, choices, rules);
    const changes = choices.map(({ column, options }, index) => {
      const position = positions?.[index] ?? 0;
      return position > 0 && this.#set(column, options[position] ?? 'null');
    });
    return changes.includes(true);
  }

  #set({ name }: ColumnModel, value: string): boolean {
    const isNew = this.given.get(name) !== value;
    this.given.set(name, value);
    return isNew;
  }
}
