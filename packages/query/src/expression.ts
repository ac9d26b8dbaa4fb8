import { type Context, Fragment, renderRaw } from './render.js';

/** A value, or an expression of its type. */
export type Operand<Value> = Value | Expression<Value | null>;

export type Condition = Expression<boolean>;

function renderOperand(operand: unknown, context: Context): string {
  if (operand instanceof Expression) return operand.renderNested(context);
  if (operand instanceof Fragment) return `(${operand.render(context)})`;
  // Left alone it would become NULL, and a filter on a missing value would quietly match the wrong rows.
  if (operand === undefined) throw new TypeError('A value in a query is undefined. Pass null if NULL is meant.');
  return typeof operand === 'boolean' ? String(operand).toUpperCase() : context.bind(operand);
}

const escapeWildcards = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

/** A column or any other SQL expression, whose values have the type `Value`. */
export class Expression<Value> extends Fragment {
  /** Carries the type, and is never set. */
  declare readonly valueType: Value;
  readonly render: (context: Context) => string;
  readonly #isCompound: boolean;

  constructor(render: (context: Context) => string, isCompound = true) {
    super();
    this.render = render;
    this.#isCompound = isCompound;
  }

  /** In parentheses, if an operator beside it could bind more tightly. */
  renderNested(context: Context): string {
    return this.#isCompound ? `(${this.render(context)})` : this.render(context);
  }

  /** With `null` it is IS NULL. */
  eq(other: Operand<Value>): Condition {
    return other === null ? this.isNull() : this.#compare('=', other);
  }

  neq(other: Operand<Value>): Condition {
    return other === null ? this.isNotNull() : this.#compare('<>', other);
  }

  gt(other: Operand<NonNullable<Value>>): Condition {
    return this.#compare('>', other);
  }

  gte(other: Operand<NonNullable<Value>>): Condition {
    return this.#compare('>=', other);
  }

  lt(other: Operand<NonNullable<Value>>): Condition {
    return this.#compare('<', other);
  }

  lte(other: Operand<NonNullable<Value>>): Condition {
    return this.#compare('<=', other);
  }

  in(values: readonly NonNullable<Value>[]): Condition {
    if (values.length === 0) return new Expression(() => 'FALSE');
    return this.#followedBy((context) => `IN (${values.map((value) => renderOperand(value, context)).join(', ')})`);
  }

  isNull(): Condition {
    return this.#followedBy(() => 'IS NULL');
  }

  isNotNull(): Condition {
    return this.#followedBy(() => 'IS NOT NULL');
  }

  /** Ignores case. `%` and `_` in the text are not wildcards. */
  contains(text: Value extends string ? string : never): Condition {
    return this.#compare('ILIKE', `%${escapeWildcards(text)}%`);
  }

  startsWith(text: Value extends string ? string : never): Condition {
    return this.#compare('ILIKE', `${escapeWildcards(text)}%`);
  }

  #compare(operator: string, other: unknown): Condition {
    return this.#followedBy((context) => `${operator} ${renderOperand(other, context)}`);
  }

  #followedBy(rest: (context: Context) => string): Condition {
    return new Expression((context) => `${this.renderNested(context)} ${rest(context)}`);
  }
}

const joined =
  (operator: string, whenEmpty: string) =>
  (...conditions: Expression<boolean | null>[]): Condition =>
    new Expression((context) => {
      if (conditions.length === 1) return conditions.map((condition) => condition.render(context)).join();
      return conditions.map((condition) => condition.renderNested(context)).join(` ${operator} `) || whenEmpty;
    });

export const and: (...conditions: Expression<boolean | null>[]) => Condition = joined('AND', 'TRUE');
export const or: (...conditions: Expression<boolean | null>[]) => Condition = joined('OR', 'FALSE');

export const not = (condition: Expression<boolean | null>): Condition =>
  new Expression((context) => `NOT ${condition.renderNested(context)}`);

/** `count(*)`. Drivers give a bigint as text. */
export const count = (): Expression<string | number> => new Expression(() => 'count(*)', false);

/** SQL that you wrote and trust, with parameters of its own from `$1`. */
export const raw = <Value = boolean>(text: string, params: readonly unknown[] = []): Expression<Value> =>
  new Expression((context) => renderRaw(text, params, context));

/** The same as a template: columns and subqueries in it are written out, and any other value is bound. */
export const sql = <Value = boolean>(texts: TemplateStringsArray, ...values: unknown[]): Expression<Value> =>
  new Expression((context) =>
    texts.reduce((result, text, index) => `${result}${renderOperand(values[index - 1], context)}${text}`),
  );
