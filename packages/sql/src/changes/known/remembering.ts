// A history says the same things again and again. Each file of this folder spares the parser one kind of statement, by
// putting it together from parts that the parser has read before. What the parser has not accepted is never remembered.
import { identifierOf, nextToken } from '../../text/index.js';
import type { Change } from '../model/index.js';
import type { Source } from '../read/source.js';
import { changesOf } from '../read/statement.js';

export const MAX_REMEMBERED = 20_000;

/** Undefined for a statement that does not parse. */
export function firstChangeOf(source: Source): Change | undefined {
  const { tree } = source.parser.statement(source.text);
  return tree && changesOf(tree, source)[0];
}

/** After a schema and a dot, or in quotes, any word is a name. This is the one that it stands for. */
export function nameFor(word: string): string {
  const token = nextToken(word, 0);
  return (token && identifierOf(word, token)) ?? word;
}
