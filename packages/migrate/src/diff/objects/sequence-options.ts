import { dollarQuote, type SequenceOptions } from '@sbtools/schema';

const BITS: Readonly<Record<string, bigint>> = { smallint: 15n, integer: 31n };

export const isDescending = ({ increment }: SequenceOptions): boolean => increment.startsWith('-');

const CLAUSES = {
  increment: (value: string) => `INCREMENT BY ${value}`,
  min: (value: string) => `MINVALUE ${value}`,
  max: (value: string) => `MAXVALUE ${value}`,
  start: (value: string) => `START WITH ${value}`,
  cache: (value: string) => `CACHE ${value}`,
};
const OPTIONS = ['increment', 'min', 'max', 'start', 'cache'] as const;

export function changedOptions(before: SequenceOptions, after: SequenceOptions): string[] {
  const clauses = OPTIONS.filter((name) => before[name] !== after[name]).map((name) => CLAUSES[name](after[name]));
  return before.cycle === after.cycle ? clauses : [...clauses, after.cycle ? 'CYCLE' : 'NO CYCLE'];
}

export const limitOf = (type: string): bigint => 2n ** (BITS[type] ?? 63n);

/** The options that differ from what PostgreSQL would choose. */
export function nonDefaultOptions(options: SequenceOptions): string[] {
  const limit = limitOf(options.type);
  const bounds = isDescending(options)
    ? { min: `${-limit}`, max: '-1', start: options.max }
    : { min: '1', max: `${limit - 1n}`, start: options.min };
  return changedOptions({ type: options.type, increment: '1', cache: '1', cycle: false, ...bounds }, options);
}

/** The options to set, given that a change of type moves the bounds that stood at the old type's limits. */
export function optionsToSet(before: SequenceOptions, after: SequenceOptions): string[] {
  const [oldLimit, newLimit] = [limitOf(before.type), limitOf(after.type)];
  const min = before.min === `${-oldLimit}` ? `${-newLimit}` : before.min;
  const max = before.max === `${oldLimit - 1n}` ? `${newLimit - 1n}` : before.max;
  return changedOptions({ ...before, min, max }, after);
}

/** A sequence that has not reached its new range is restarted. One that has passed it is left to fail. */
export function withinRange(sql: string, sequence: string, before: SequenceOptions, after: SequenceOptions): string {
  const start = BigInt(before.start);
  if (start >= BigInt(after.min) && start <= BigInt(after.max)) return sql;
  const behind = isDescending(after) ? `last_value > ${after.max}` : `last_value < ${after.min}`;
  const body = [
    `  IF (SELECT NOT is_called OR ${behind} FROM ${sequence}) THEN`,
    `    ${sql} RESTART WITH ${after.start};`,
    '  ELSE',
    `    ${sql};`,
    '  END IF;',
  ];
  return `DO ${dollarQuote(`\nBEGIN\n${body.join('\n')}\nEND\n`)}`;
}
