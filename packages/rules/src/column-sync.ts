import type { Constraint, Routine, Table, Trigger } from '@sbtools/schema';
import { wordsOf } from '@sbtools/sql/text';

// What `sbt change-column` leaves in a schema, recognised by what the SQL does. Names and comments count for nothing.

/** One column is computed from another. */
export interface Copy {
  from: string;
  to: string;
}

/** The position of the parenthesis that closes the one at `open`. */
function closing(words: readonly string[], open: number): number {
  let depth = 0;
  return words.findIndex((word, index) => {
    if (index >= open) depth += Number(word === '(') - Number(word === ')');
    return index > open && depth === 0;
  });
}

const COMPARISON = ': : text is not distinct from (';
const OPENS_AT = COMPARISON.split(' ').length;

/** Reads `a::text is not distinct from (…b…)::type::text`, and gives the words after a following OR. */
function comparison(words: readonly string[], columns: readonly string[]): { copy: Copy; rest?: string[] } | undefined {
  const [to = ''] = words;
  const from = columns.find((column) => column !== to);
  if (from === undefined || !columns.includes(to) || words.slice(1, OPENS_AT + 1).join(' ') !== COMPARISON)
    return undefined;
  const end = closing(words, OPENS_AT);
  const or = words.indexOf('or', end);
  const cast = words.slice(end + 1, or < 0 ? undefined : or).join(' ');
  if (end < 0 || !words.slice(OPENS_AT, end).includes(from) || !/^: : [^:=<>]+ : : text$/.test(cast)) return undefined;
  return { copy: { from, to }, ...(or >= 0 && { rest: words.slice(or + 1) }) };
}

/** A validated check that one column holds the other's converted value in every row, or each the other's. */
function provenCopy({ expression, columns, notValid }: Constraint): Copy | undefined {
  if (expression === undefined || notValid || columns.length !== 2) return undefined;
  const first = comparison(wordsOf(expression), columns);
  if (!first?.rest) return first?.copy;
  const second = comparison(first.rest, columns);
  return second && !second.rest && second.copy.to === first.copy.from ? first.copy : undefined;
}

/** The copy that a trigger function makes, if all it does is to set one field of NEW from another. */
export function copyMadeBy({ body, returns }: Routine): Copy | undefined {
  if (returns !== 'trigger' || !body.includes(':=')) return undefined;
  const statements = wordsOf(body).join('\0').split('\0;\0');
  const rest = statements.slice(1).join(';').replaceAll('\0', ' ');
  if (!/^(end if;)?return new;end( ;)?$/.test(rest)) return undefined;
  const [, to, value = ''] =
    /^begin\0(?:if\0.*\0then\0)?new\0\.\0([^\0]+)\0:\0=(\0.*)$/s.exec(statements[0] ?? '') ?? [];
  const [from, ...others] = new Set([...value.matchAll(/\0new\0\.\0([^\0]+)/g)].map(([, column]) => column));
  return to !== undefined && from !== undefined && from !== to && others.length === 0 ? { from, to } : undefined;
}

type FunctionLookup = (id: string) => Routine | undefined;

export function copyMadeByTrigger(trigger: Trigger, functionOf: FunctionLookup): Copy | undefined {
  const { timing, level, events, columns, firing } = trigger;
  const isAlwaysRun = timing === 'before' && level === 'row' && !columns && (firing ?? 'always') === 'always';
  const routine = isAlwaysRun && events.includes('INSERT') && events.includes('UPDATE') && functionOf(trigger.function);
  return routine ? copyMadeBy(routine) : undefined;
}

/** The columns that have a complete replacement: a trigger maintains it, and a validated check proves it. */
export function replacedColumns(table: Table, triggers: () => readonly Trigger[], functionOf: FunctionLookup): Copy[] {
  return table.constraints
    .flatMap((constraint) => provenCopy(constraint) ?? [])
    .filter(({ from, to }) =>
      triggers().some((trigger) => {
        const copy = copyMadeByTrigger(trigger, functionOf);
        return copy?.from === from && copy.to === to;
      }),
    );
}
