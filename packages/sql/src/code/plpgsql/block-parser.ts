import { normalizeTypeName } from '@sbtools/schema';
import { op, other, selecting } from '../build.js';
import type { Block, Expr, Instruction, Query } from '../model.js';
import { StatementParser } from './statement-parser.js';

const ENDS_BODY = /^(end|else|elsif|elseif|when|exception)$/;
const TRUE: Expr = { value: true };

const rowsOf = (call: string, ...args: Expr[]): Query => selecting({ call, args }, call);

/**
 * Reads the control structure of PL/pgSQL, and leaves each expression and statement in it to PostgreSQL's parser.
 * PostgreSQL's own PL/pgSQL tree would not do: it has no offsets, and without a catalog it refuses valid blocks.
 */
export class BlockParser<Statement> extends StatementParser<Statement> {
  parse(): Block<Statement> {
    // A line such as `#variable_conflict use_column`.
    while (this.word === '#') this.at += 3;
    const block = this.block(this.label());
    this.accept(';');
    if (!this.isAtEnd) this.fail();
    return block;
  }

  private label(): string | undefined {
    if (!this.accept('<', '<')) return undefined;
    const label = this.name();
    this.expect('>', '>');
    return label;
  }

  /** END, and the label that may follow it. */
  private end(...words: string[]): void {
    this.expect('end', ...words);
    if (this.tokens.name(this.at) !== undefined) this.at++;
  }

  private block(label: string | undefined): Block<Statement> {
    const declarations: Instruction<Statement>[] = [];
    if (this.accept('declare'))
      while (this.word !== 'begin') if (!this.accept('declare')) declarations.push(this.declaration());
    this.expect('begin');
    const block: Block<Statement> = { run: 'block', label, body: [...declarations, ...this.body()] };
    if (this.accept('exception')) {
      [block.handlers, block.conditions] = [[], []];
      while (this.accept('when')) {
        const conditions: string[] = [];
        do conditions.push(this.condition() ?? this.fail());
        while (this.accept('or'));
        this.expect('then');
        block.conditions.push(conditions);
        block.handlers.push(this.body());
      }
    }
    this.end();
    return block;
  }

  private declaration(): Instruction<Statement> {
    const variable = this.name();
    const [declares, value] = this.accept('alias', 'for')
      ? ['unknown', this.expression()]
      : this.accept('cursor') || this.accept('scroll', 'cursor') || this.accept('no', 'scroll', 'cursor')
        ? ['refcursor', this.boundCursor(variable)]
        : this.typeAndValue();
    this.expect(';');
    return { run: 'assign', variable, value, declares };
  }

  private typeAndValue(): [type: string, value: Expr] {
    this.accept('constant');
    const type = this.until(':', '=', 'default', 'not', 'collate');
    if (type === '') this.fail();
    this.until(':', '=', 'default');
    const value = this.acceptAssignment() || this.accept('default') ? this.expression() : { value: null };
    return [/%\s*rowtype$/i.test(type) ? 'record' : type.includes('%') ? 'unknown' : normalizeTypeName(type), value];
  }

  private boundCursor(name: string): Expr {
    const declared = this.word === '(' ? this.tokens.listAt(this.at) : [];
    this.until('for', 'is');
    if (!this.accept('for')) this.expect('is');
    const parameters = declared.map(([first]) => this.tokens.name(first) ?? '');
    this.cursors.set(name, { parameters, query: this.queryUntil() });
    return other('cursor');
  }

  private body(): Instruction<Statement>[] {
    const body: Instruction<Statement>[] = [];
    for (;;) {
      if (this.isAtEnd) this.fail();
      // `exception` and `elsif` can name a variable.
      const assignment = this.assignment();
      if (!assignment && ENDS_BODY.test(this.word)) return body;
      body.push(...(assignment ? [assignment] : this.statement(this.label())));
      this.expect(';');
    }
  }

  private statement(label: string | undefined): Instruction<Statement>[] {
    if (this.word === 'declare' || this.word === 'begin') return [this.block(label)];
    if (this.accept('if')) return [this.if()];
    if (this.accept('case')) return [this.case()];
    if (this.accept('for')) return this.for(label);
    if (this.accept('foreach')) return [this.foreach(label)];
    if (this.accept('while')) return [this.loop({ label, into: [], while: this.expression('loop') })];
    return this.word === 'loop' ? [this.loop({ label, into: [] })] : this.simpleStatement();
  }

  private branch(condition: Expr): [Expr, Instruction<Statement>[]] {
    this.expect('then');
    return [condition, this.body()];
  }

  private if(): Instruction<Statement> {
    const branches = [this.branch(this.expression('then'))];
    while (this.accept('elsif') || this.accept('elseif')) branches.push(this.branch(this.expression('then')));
    if (this.accept('else')) branches.push([TRUE, this.body()]);
    this.expect('end', 'if');
    return { run: 'if', branches };
  }

  private case(): Instruction<Statement> {
    const subject = this.word === 'when' ? undefined : this.expression('when');
    const branches: [Expr, Instruction<Statement>[]][] = [];
    while (this.accept('when'))
      branches.push(
        this.branch(subject ? op('any', subject, op('array', ...this.expressions('then'))) : this.expression('then')),
      );
    branches.push([TRUE, this.accept('else') ? this.body() : [{ run: 'raise', condition: 'case_not_found' }]]);
    this.expect('end', 'case');
    return { run: 'if', branches };
  }

  private loop(head: { label?: string; into: string[]; query?: Query; while?: Expr }): Instruction<Statement> {
    this.expect('loop');
    const body = this.body();
    this.end('loop');
    return { run: 'loop', ...head, body };
  }

  private foreach(label: string | undefined): Instruction<Statement> {
    const into = this.targets();
    const isSliced = !/^(slice\s+0)?$/i.test(this.until('in'));
    this.expect('in', 'array');
    const array = this.expression('loop');
    return this.loop({ label, into, query: isSliced ? selecting(other('slices', array)) : rowsOf('unnest', array) });
  }

  private for(label: string | undefined): Instruction<Statement>[] {
    const start = this.at - 1;
    const into = this.targets();
    this.expect('in');
    if (this.accept('execute')) return [this.execute(start, into), this.loop({ label, into: [] })];
    const name = this.tokens.name(this.at) ?? '';
    const cursor = this.cursors.get(name);
    if (!cursor) return [this.loop({ label, into, query: this.range() ?? this.queryUntil('loop') })];
    this.at++;
    return [...this.cursorArguments(name), this.loop({ label, into, query: cursor.query })];
  }

  /** `[REVERSE] from .. to [BY step]`. Undefined, with nothing read, when the loop is over something else. */
  private range(): Query | undefined {
    const { tokens } = this;
    const end = tokens.seek(this.at, 'loop', ';');
    let dots = tokens.seek(this.at, '.');
    while (dots < end && tokens.word(dots + 1) !== '.') dots = tokens.seek(dots + 1, '.');
    if (dots >= end) return undefined;
    const isReverse = this.accept('reverse');
    const first = this.expressionBetween(this.at, dots);
    this.at = dots + 2;
    const last = this.expression('by', 'loop');
    const step = this.accept('by') ? this.expression('loop') : { value: 1 };
    return rowsOf('generate_series', first, last, isReverse ? op('-', { value: 0 }, step) : step);
  }
}
