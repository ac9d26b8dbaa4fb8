import { nodeAs } from '../../text/index.js';
import type { Query, Term } from '../model/index.js';
import { Source } from '../read/source.js';
import { queryOf } from '../read/terms.js';
import type { StatementReader } from './reader.js';

/** The text is not PL/pgSQL as this parser knows it. */
export class UnexpectedToken extends Error {
  constructor(readonly offset: number) {
    super('unexpected token');
  }
}

/** A position among the tokens of a body that stands at `offset` in its reader's text. */
export class Cursor {
  protected readonly source: Source;
  protected at = 0;

  constructor(
    body: string,
    protected readonly offset: number,
    protected readonly reader: StatementReader,
  ) {
    this.source = new Source(body, reader.parser);
  }

  protected get word(): string {
    return this.source.word(this.at);
  }

  protected fail(): never {
    throw new UnexpectedToken(this.offset + this.source.start(Math.min(this.at, this.source.tokens.length - 1)));
  }

  protected accept(...words: string[]): boolean {
    const isThere = words.every((word, ahead) => this.source.word(this.at + ahead) === word);
    if (isThere) this.at += words.length;
    return isThere;
  }

  protected expect(...words: string[]): void {
    if (!this.accept(...words)) this.fail();
  }

  protected name(): string {
    return this.source.name(this.at++) ?? this.fail();
  }

  /** The text up to one of these words or a semicolon, which is left to be read. */
  protected until(...words: string[]): string {
    const from = this.at;
    this.at = this.source.seek(from, ';', ...words);
    return this.source.slice(from, this.at);
  }

  protected query(sql: string): Query {
    return queryOf(nodeAs(this.reader.parser.statement(sql).tree, 'SelectStmt'));
  }

  protected term(sql: string): Term {
    const query = this.query(`select ${sql}`);
    const isBare = 'outputs' in query && query.from.length === 0 && !query.where;
    return (isBare && query.outputs[0]?.term) || { subquery: query, as: 'value' };
  }

  /** A list of variables, as after INTO. A field of a record counts as no variable. */
  protected names(): string[] {
    const names: string[] = [];
    do {
      names.push(this.name());
      while (this.accept('.')) names.splice(-1, 1, `.${this.name()}`);
    } while (this.accept(','));
    return names;
  }
}
