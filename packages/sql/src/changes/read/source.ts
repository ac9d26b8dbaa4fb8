import { type Parser, TokenList } from '../../text/index.js';

/** The text of one statement, and the parser for the statements inside it. */
export class Source extends TokenList {
  constructor(
    text: string,
    readonly parser: Parser,
  ) {
    super(text);
  }
}
