import type { Table } from '@sbtools/schema';
import type { DataChange } from '../changes/index.js';
import {
  type Condition,
  compared,
  conditionOf,
  implies,
  negated,
  oneOf,
  operandOf,
  splitAt,
  termsOf,
  unwrapped,
} from './conditions.js';

// What lets PostgreSQL skip a scan.

/** What NOT NULL and the validated checks say of every row. */
const factsOf = ({ columns, constraints }: Table): Condition => ({
  is: 'and',
  parts: [
    ...columns.flatMap(({ name, nullable }): Condition[] => (nullable ? [] : [{ is: 'notNull', of: name }])),
    ...constraints.flatMap(({ type, notValid, expression }) =>
      type === 'check' && !notValid && expression ? conditionOf(termsOf(expression)) : [],
    ),
  ],
});

export const isProvedNotNull = (table: Table, column: string): boolean =>
  implies(factsOf(table), { is: 'notNull', of: column });

/** What a bound asks of a row. A range over several keys is judged by the first. */
function boundOf(parent: Table, bound: string): Condition {
  const keys = splitAt(unwrapped(termsOf(parent.partitionKey ?? '').slice(1)), ',').map(operandOf);
  const [key = ''] = keys;
  const present = keys.map((of): Condition => ({ is: 'notNull', of }));
  const [, , form, ...rest] = termsOf(bound);
  if (form === 'in') return { is: 'and', parts: [...(rest.includes('null') ? [] : present), oneOf(key, rest)] };
  if (form !== 'from') return { is: 'unknown' };
  const [from = [], to = []] = splitAt(rest, 'to').map((limits) => splitAt(unwrapped(limits), ',')[0]);
  const lower = from[0] === 'minvalue' ? [] : [compared(key, keys.length > 1 ? '>' : '>=', from)];
  const upper = to[0] === 'maxvalue' ? [] : [compared(key, '<', to)];
  return { is: 'and', parts: [...present, ...lower, ...upper] };
}

export const isProvedInBound = (table: Table, parent: Table, bound: string): boolean =>
  implies(factsOf(table), boundOf(parent, bound));

export const isProvedOutOfBound = (table: Table, parent: Table, bound: string): boolean =>
  implies(factsOf(table), negated(boundOf(parent, bound)));

function pins(condition: Condition, column: string): boolean {
  if (condition.is === 'and') return condition.parts.some((part) => pins(part, column));
  if (condition.is === 'or') return condition.parts.every((part) => pins(part, column));
  return condition.is === '=' && condition.of === column;
}

/** Whether a write picks its rows by constant values of a unique key. */
export function isLookup({ where }: DataChange, table: Table): boolean {
  const keys = [
    ...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
    ...table.indexes.filter((index) => index.unique && !index.predicate),
  ];
  const condition = conditionOf(termsOf(where?.text ?? ''));
  return keys.some(({ columns }) => columns.every((column) => pins(condition, column)));
}
