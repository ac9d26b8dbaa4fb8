import type { Parser } from '../../text/index.js';
import { op, other } from '../build.js';
import type { Expr, Instruction, Query } from '../model.js';
import { type QueryMemo, TokenReader } from './token-reader.js';

/** Lets a caller attach its own reading to the SQL in a body. Offsets count in the body. */
export interface StatementReader<Statement> {
  /** An INTO clause in `sql` is blanked and PERFORM is SELECT, so that all else keeps its place. */
  sql(sql: string, start: number): Statement;
  execute(sql: Expr, start: number, end: number): Statement;
}

export interface ReadOptions<Statement> {
  statements?: StatementReader<Statement>;
  queries?: QueryMemo;
}

interface Cursor {
  parameters: string[];
  query?: Query;
}

const NOTICE_LEVELS = /^(debug|log|info|notice|warning)$/;
const UNKNOWN_ROWS: Query = {
  from: [{ alias: '', call: other('cursor') }],
  where: [],
  outputs: [['*', { path: ['*'] }]],
};
/** Holds the rows of RETURN QUERY EXECUTE. No variable can have this name. */
const RESULT = '';

/** The statements of PL/pgSQL that hold no others. */
export class StatementParser<Statement> extends TokenReader {
  protected readonly cursors = new Map<string, Cursor>();
  private readonly statements?: StatementReader<Statement>;

  constructor(body: string, parser: Parser, { statements, queries }: ReadOptions<Statement>) {
    super(body, parser, queries);
    this.statements = statements;
  }

  protected simpleStatement(): Instruction<Statement>[] {
    const { at: start, word } = this;
    this.at++;
    switch (word) {
      case 'exit':
      case 'continue':
        return [this.leave(word === 'continue')];
      case 'return':
        return this.return(start);
      case 'raise':
        return this.raise();
      case 'assert':
        return [this.assert()];
      case 'execute':
        return [this.execute(start)];
      case 'get':
        return this.diagnostics();
      case 'open':
        return this.open(start);
      case 'fetch':
      case 'move':
        return [this.fetch()];
      case 'close':
        this.variable();
        return [];
      case 'null':
        return [];
      default:
        this.at = start;
        return [this.sql()];
    }
  }

  /** Undefined, with nothing read, when the next statement is no assignment. */
  protected assignment(): Instruction<Statement> | undefined {
    const { tokens, at: start } = this;
    let end = start + 1;
    while (tokens.word(end) === '.' || tokens.word(end) === '[')
      end = tokens.word(end) === '.' ? end + 2 : tokens.seek(end + 1) + 1;
    if (tokens.word(tokens.word(end) === ':' ? end + 1 : end) !== '=') return undefined;
    const variable = this.variable();
    const field = this.accept('.') ? this.name() : undefined;
    const isWhole = this.at === end;
    this.at = end;
    this.acceptAssignment();
    const value = this.expression();
    const old = { path: field === undefined ? [variable] : [variable, field] };
    return { run: 'assign', variable, field, value: isWhole ? value : other('part', old, value) };
  }

  private leave(continues: boolean): Instruction<Statement> {
    const label = this.word === ';' || this.word === 'when' ? undefined : this.name();
    const leave = { run: 'leave', continues: continues || undefined, label } as const;
    return this.accept('when') ? { run: 'if', branches: [[this.expression(), [leave]]] } : leave;
  }

  private return(start: number): Instruction<Statement>[] {
    if (this.accept('query', 'execute'))
      return [this.execute(start, [RESULT]), { run: 'return', value: { path: [RESULT] }, next: true }];
    if (this.accept('query'))
      return [{ run: 'return', value: { query: this.queryUntil() ?? UNKNOWN_ROWS, as: 'array' }, next: true }];
    const next = this.accept('next') || undefined;
    return [{ run: 'return', value: this.word === ';' ? undefined : this.expression(), next }];
  }

  /** The message is not read. A bare RAISE passes on whatever was caught. */
  private raise(): Instruction<Statement>[] {
    const isNotice = NOTICE_LEVELS.test(this.word);
    if (isNotice || this.word === 'exception') this.at++;
    let condition = this.word === 'using' ? undefined : this.condition();
    this.until('using');
    while (this.accept('using') || this.accept(',')) {
      if (this.accept('errcode') && this.acceptAssignment()) condition = this.stringConstant() ?? condition;
      this.until(',');
    }
    return isNotice ? [] : [{ run: 'raise', condition: condition ?? 'raise_exception' }];
  }

  /** The name of an error, or `SQLSTATE '…'`. */
  protected condition(): string | undefined {
    if (this.accept('sqlstate')) return this.stringConstant();
    const isUnicodeString = this.tokens.word(this.at + 1) === '&';
    return this.tokens.name(this.at) === undefined || isUnicodeString ? undefined : this.name();
  }

  private stringConstant(): string | undefined {
    if (this.tokens.tokens[this.at]?.kind !== 'string') return undefined;
    return this.tokens
      .slice(this.at, ++this.at)
      .slice(1, -1)
      .toLowerCase();
  }

  private assert(): Instruction<Statement> {
    const condition = this.expression(',');
    this.until();
    const failure = op('not', op('coalesce', condition, { value: false }));
    return { run: 'if', branches: [[failure, [{ run: 'raise', condition: 'assert_failure' }]]] };
  }

  /** What follows EXECUTE. `rowsInto` are the variables that take its rows, where it stands for a query. */
  protected execute(start: number, rowsInto?: string[]): Instruction<Statement> {
    const sql = this.expression('into', 'using', 'loop');
    let into = rowsInto;
    let using: Expr[] | undefined;
    while (this.word === 'into' || this.word === 'using') {
      if (this.accept('using')) using = this.expressions('into', 'loop');
      else if (this.accept('into', 'strict') || this.accept('into')) into = this.targets();
    }
    const span = [this.tokens.start(start), this.tokens.end(this.at - 1)] as const;
    const statement = rowsInto ? undefined : this.statements?.execute(sql, ...span);
    return { run: 'execute', sql, into, using, forRows: rowsInto && true, statement };
  }

  /** GET DIAGNOSTICS. */
  private diagnostics(): Instruction<Statement>[] {
    this.until('diagnostics');
    this.expect('diagnostics');
    const assignments: Instruction<Statement>[] = [];
    do {
      const [variable = '', field] = this.targets()[0]?.split('.') ?? [];
      if (!this.acceptAssignment()) this.fail();
      assignments.push({ run: 'assign', variable, field, value: other(this.name()) });
    } while (this.accept(','));
    return assignments;
  }

  private open(start: number): Instruction<Statement>[] {
    const name = this.variable();
    if (this.word === '(' || this.word === ';') return this.cursorArguments(name);
    this.until('for');
    this.expect('for');
    const isDynamic = this.accept('execute');
    this.cursors.set(name, { parameters: [], query: isDynamic ? undefined : this.queryUntil() });
    return isDynamic ? [this.execute(start, [])] : [];
  }

  /** The values given to a bound cursor, as assignments to its parameters. */
  protected cursorArguments(cursor: string): Instruction<Statement>[] {
    if (!this.accept('(')) return [];
    const assignments: Instruction<Statement>[] = [];
    do {
      const arrow = this.tokens.word(this.at + 1) + this.tokens.word(this.at + 2);
      const named = arrow === ':=' || arrow === '=>' ? this.name() : undefined;
      if (named !== undefined) this.at += 2;
      const variable = named ?? this.cursors.get(cursor)?.parameters[assignments.length] ?? this.fail();
      assignments.push({ run: 'assign', variable, value: this.expression(','), declares: 'unknown' });
    } while (this.accept(','));
    this.expect(')');
    return assignments;
  }

  /** FETCH or MOVE. Whatever the direction, the cursor's name comes last. */
  private fetch(): Instruction<Statement> {
    if (this.until('into') === '') this.fail();
    const query = this.cursors.get(this.tokens.name(this.at - 1) ?? '')?.query ?? UNKNOWN_ROWS;
    return { run: 'query', query, into: this.accept('into') ? this.targets() : undefined, cursor: true };
  }

  private sql(): Instruction<Statement> {
    const { tokens, at: first, word: verb } = this;
    const [start, end] = [tokens.start(first), this.endOfSql()];
    if (end === first) this.fail();
    let sql = tokens.slice(first, end);
    let into: string[] | undefined;
    let strict: true | undefined;
    for (this.until('into'); this.word === 'into' && !into && verb !== 'import'; this.until('into')) {
      const keyword = this.at++;
      if (/^(insert|merge)$/.test(tokens.word(keyword - 1))) continue;
      strict = this.accept('strict') || undefined;
      into = this.targets();
      const [from, to] = [tokens.start(keyword) - start, tokens.end(this.at - 1) - start];
      sql = sql.slice(0, from) + ' '.repeat(to - from) + sql.slice(to);
    }
    this.at = end;
    if (verb === 'perform') sql = `select ${sql.slice('perform'.length)}`;
    const [query, statement] = [this.query(sql, start), this.statements?.sql(sql, start)];
    return query ? { run: 'query', query, into, strict, statement } : { run: 'utility', sql, statement };
  }

  /** The semicolon that ends the statement. Those of a BEGIN ATOMIC body are inside it. */
  private endOfSql(): number {
    const { tokens } = this;
    if (this.word !== 'create') return tokens.seek(this.at, ';');
    let [index, depth] = [this.at, 0];
    for (; ; index++) {
      index = tokens.seek(index, ';', 'atomic', 'case', 'end');
      const word = tokens.word(index);
      if (word === 'end') depth--;
      else if (word === 'case' || (word === 'atomic' && tokens.word(index - 1) === 'begin')) depth++;
      else if (word !== 'atomic' && (word !== ';' || depth <= 0)) return index;
    }
  }
}
