// A history says the same things again and again. Each file of this folder spares the parser one kind of statement, by
// putting it together from parts that the parser has read before. What the parser has not accepted is never remembered.
import type { Change } from '../model/index.js';
import type { Source } from '../read/source.js';
import { changesOf } from '../read/statement.js';

export const MAX_REMEMBERED = 20_000;

/** Undefined for a statement that does not parse. */
export function firstChangeOf(source: Source): Change | undefined {
  const { tree } = source.parser.statement(source.text);
  return tree && changesOf(tree, source)[0];
}

/** After a schema and a dot, or in quotes, any word is a name. This is the one that such a word of ASCII stands for. */
export const nameFor = (word: string): string => (word.startsWith('"') ? word.slice(1, -1) : word.toLowerCase());
