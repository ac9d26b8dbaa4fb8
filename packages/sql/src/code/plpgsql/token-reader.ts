import { type ParseFailure, type Parser, TokenList } from '../../text/index.js';
import { other } from '../build.js';
import type { Expr, Query } from '../model.js';
import { queryOf } from '../read-query.js';

/** The text is not PL/pgSQL. */
export class UnexpectedToken extends Error {
  constructor(readonly offset: number) {
    super('unexpected token');
  }
}

/** The queries read so far, by their text. Bodies repeat each other, so callers may share one. */
export type QueryMemo = Map<string, Query | undefined>;

const KEYWORD_VALUES = /^(null|true|false|user|(current|session|system)_\w+|localtime(stamp)?)$/;

/** A position among the tokens of a body, and the reading of the SQL between them. */
export class TokenReader {
  /** The SQL in the body that does not parse. Offsets count in the body. */
  readonly failures: ParseFailure[] = [];
  protected readonly tokens: TokenList;
  protected at = 0;

  constructor(
    body: string,
    private readonly parser: Parser,
    private readonly queries: QueryMemo = new Map(),
  ) {
    this.tokens = new TokenList(body);
  }

  protected get word(): string {
    return this.tokens.word(this.at);
  }

  protected get isAtEnd(): boolean {
    return this.at >= this.tokens.tokens.length;
  }

  protected fail(): never {
    throw new UnexpectedToken(this.tokens.start(Math.min(this.at, this.tokens.tokens.length - 1)));
  }

  protected accept(...words: string[]): boolean {
    const isThere = words.every((word, ahead) => this.tokens.word(this.at + ahead) === word);
    if (isThere) this.at += words.length;
    return isThere;
  }

  protected expect(...words: string[]): void {
    if (!this.accept(...words)) this.fail();
  }

  protected acceptAssignment(): boolean {
    return this.accept(':', '=') || this.accept('=');
  }

  protected name(): string {
    const name = this.tokens.name(this.at) ?? this.fail();
    this.at++;
    return name;
  }

  /** A variable's name, or `$1`. */
  protected variable(): string {
    if (this.tokens.tokens[this.at]?.kind !== 'parameter') return this.name();
    return this.tokens.slice(this.at, ++this.at);
  }

  /** A list of variables and fields, as after INTO. */
  protected targets(): string[] {
    const targets: string[] = [];
    do {
      let target = this.variable();
      while (this.accept('.')) target += `.${this.name()}`;
      targets.push(target);
    } while (this.accept(','));
    return targets;
  }

  /** The text up to one of these words or a semicolon, which is left to be read. */
  protected until(...words: string[]): string {
    const from = this.at;
    this.at = this.tokens.seek(from, ';', ...words);
    return this.tokens.slice(from, this.at);
  }

  /** `start` is where `sql` stands in the body. Undefined for a statement that is no query, or does not parse. */
  protected query(sql: string, start: number): Query | undefined {
    if (this.queries.has(sql)) return this.queries.get(sql);
    const { tree, error } = this.parser.statement(sql);
    if (error) this.failures.push({ ...error, offset: Math.max(0, start + error.offset) });
    else this.queries.set(sql, queryOf(tree));
    return this.queries.get(sql);
  }

  protected queryUntil(...words: string[]): Query | undefined {
    const start = this.tokens.start(this.at);
    return this.query(this.until(...words), start);
  }

  /** The expression up to one of these words. PL/pgSQL lets it have a FROM clause. */
  protected expression(...words: string[]): Expr {
    const from = this.at;
    this.until(...words);
    return this.expressionBetween(from, this.at);
  }

  protected expressionBetween(from: number, to: number): Expr {
    if (to <= from) this.fail();
    const name = to === from + 1 ? this.tokens.name(from) : undefined;
    if (name !== undefined && !KEYWORD_VALUES.test(name)) return { path: [name] };
    const query = this.query(`select ${this.tokens.slice(from, to)}`, this.tokens.start(from) - 'select '.length);
    if (!query) return other('unreadable');
    const isBare = 'from' in query && query.from.length + query.where.length === 0 && query.outputs.length === 1;
    return (isBare && query.outputs[0]?.[1]) || { query, as: 'value' };
  }

  /** Expressions with commas between them. */
  protected expressions(...words: string[]): Expr[] {
    const list: Expr[] = [];
    do list.push(this.expression(',', ...words));
    while (this.accept(','));
    return list;
  }
}
