import { normalizeTypeName } from '@sbtools/schema';
import type { Change, Instruction, Program, Query, Term } from '../model/index.js';
import { wordsIn } from '../words.js';
import { Cursor } from './cursor.js';

const UNKNOWN = { unknown: true } as const;
const ENDS_BODY = /^(end|else|elsif|elseif|when|exception)$/;
const NOTICE_LEVELS = /^(debug|log|info|notice|warning)$/;

const rowsOf = (name: string, ...operands: Term[]): Query => ({
  outputs: [{ name, term: { call: { name }, operands } }],
  from: [],
});

function constantText(term: Term): string | undefined {
  if ('value' in term) return typeof term.value === 'string' ? term.value : undefined;
  const parts = 'operator' in term && term.operator === '||' ? term.operands.map(constantText) : [undefined];
  return parts.includes(undefined) ? undefined : parts.join('');
}

/**
 * Reads the control structure of PL/pgSQL, and leaves each expression and statement in it to PostgreSQL's parser.
 * PostgreSQL's own PL/pgSQL tree would not do: it has no offsets, and without a catalog it refuses some valid blocks.
 */
export class ProgramParser extends Cursor {
  /** Those of the SQL statements inside. Any of them stops the whole block before it starts. */
  readonly syntaxErrors: Change[] = [];
  private readonly cursors = new Map<string, Query>();

  parse(): Program {
    // A line such as `#variable_conflict use_column`.
    while (this.word === '#') this.at += 3;
    const program = this.block(this.label());
    this.accept(';');
    if (this.at < this.source.tokens.length) this.fail();
    return program;
  }

  private label(): string | undefined {
    if (!this.accept('<', '<')) return undefined;
    const label = this.name();
    this.expect('>', '>');
    return label;
  }

  private block(label: string | undefined): Program {
    const variables: Program['variables'] = [];
    if (this.accept('declare'))
      while (this.word !== 'begin') if (!this.accept('declare')) variables.push(this.declaration());
    this.expect('begin');
    const body = this.body();
    const handlers: Program['handlers'] = this.accept('exception') ? [] : undefined;
    while (handlers && this.accept('when')) {
      const conditions = this.until('then').toLowerCase().match(/\w+/g) ?? [];
      this.expect('then');
      handlers.push({ conditions, body: this.body() });
    }
    this.expect('end');
    if (this.source.name(this.at) !== undefined) this.at++;
    return { label, variables, body, handlers };
  }

  private declaration(): Program['variables'][number] {
    const name = this.name();
    this.accept('constant');
    const type = this.until(':', '=', 'default', 'for', 'is', 'not', 'collate');
    this.until(':', '=', 'default', 'for', 'is');
    const hasValue = this.accept(':', '=') || (this.word !== ';' && ++this.at > 0);
    const value = this.until();
    this.expect(';');
    if (/\bcursor\b/i.test(type)) {
      this.cursors.set(name, type.includes('(') ? UNKNOWN : this.query(value));
      return [name, UNKNOWN];
    }
    const initial = hasValue ? this.term(value) : { value: null };
    return [
      name,
      initial,
      /%\s*rowtype/i.test(type) ? 'record' : /%|^alias$/i.test(type) ? 'unknown' : normalizeTypeName(type),
    ];
  }

  private body(): Instruction[] {
    const body: Instruction[] = [];
    while (!ENDS_BODY.test(this.word)) {
      if (this.at >= this.source.tokens.length) this.fail();
      body.push(...this.instruction(this.label()));
      this.expect(';');
    }
    return body;
  }

  private instruction(label: string | undefined): Instruction[] {
    const start = this.at;
    const { word } = this;
    const assignment = this.assignment();
    if (assignment) return assignment;
    if (word === 'declare' || word === 'begin') return [{ run: 'block', program: this.block(label) }];
    this.at++;
    switch (word) {
      case 'if':
      case 'case':
        return [this.branches(word)];
      case 'loop':
      case 'while':
      case 'for':
      case 'foreach':
        return [this.loop(word, label)];
      case 'exit':
      case 'continue': {
        const target = this.word === ';' || this.word === 'when' ? undefined : this.name();
        return [
          { run: 'leave', how: word, label: target, when: this.accept('when') ? this.term(this.until()) : undefined },
        ];
      }
      case 'return':
        return /^(next|query)\b/i.test(this.until()) ? [] : [{ run: 'leave', how: 'return' }];
      case 'raise':
        return this.raise();
      case 'execute':
        return [this.execute(start)];
      case 'get':
      case 'fetch': {
        const names = [
          ...this.until()
            .toLowerCase()
            .matchAll(word === 'get' ? /(\w+)\s*:?=/g : /(?:into|,)\s*(\w+)/g),
        ];
        return [...names.map(([, name = '']) => name), 'found'].map((variable) => ({
          run: 'assign',
          variable,
          value: UNKNOWN,
        }));
      }
      case 'null':
      case 'assert':
      case 'open':
      case 'close':
      case 'move':
        this.until();
        return [];
      default:
        this.at = start;
        return [this.sql()];
    }
  }

  private assignment(): Instruction[] | undefined {
    const { source } = this;
    let end = this.at + 1;
    while (source.word(end) === '.' || source.word(end) === '[')
      end = source.word(end) === '.' ? end + 2 : source.seek(end + 1) + 1;
    const width = source.word(end) === '=' ? 1 : source.word(end) === ':' && source.word(end + 1) === '=' ? 2 : 0;
    if (width === 0) return undefined;
    const [variable, isWhole] = [source.name(this.at) ?? '', end === this.at + 1];
    this.at = end + width;
    const value = this.term(this.until());
    return [{ run: 'assign', variable, value: isWhole ? value : UNKNOWN }];
  }

  private branches(opener: 'if' | 'case'): Instruction {
    const subject = opener === 'case' ? this.until('when') : '';
    const branches: { condition: Term; body: Instruction[] }[] = [];
    const hasNext = (): boolean =>
      opener === 'case' ? this.accept('when') : branches.length === 0 || this.accept('elsif') || this.accept('elseif');
    while (hasNext()) {
      const condition = this.until('then');
      this.expect('then');
      branches.push({
        condition: this.term(subject ? `(${subject}) in (${condition})` : condition),
        body: this.body(),
      });
    }
    if (this.accept('else')) branches.push({ condition: { value: true }, body: this.body() });
    this.expect('end', opener);
    return { run: 'if', branches };
  }

  private loop(opener: string, label: string | undefined): Instruction {
    const variables = opener.startsWith('for') ? this.names() : [];
    let rows: Query = UNKNOWN;
    if (opener === 'foreach') {
      const isSliced = this.until('in') !== '';
      this.expect('in', 'array');
      const array = this.term(this.until('loop'));
      rows = rowsOf(isSliced ? 'slices' : 'unnest', array);
    } else if (opener === 'for') {
      this.expect('in');
      rows = this.forRows();
    } else if (opener === 'while') this.until('loop');
    if (opener !== 'loop') this.expect('loop');
    const body = this.body();
    this.expect('end', 'loop');
    this.until();
    return { run: 'loop', label, variables, rows, body };
  }

  private forRows(): Query {
    const { source } = this;
    const isReverse = this.accept('reverse');
    const [from, cursor] = [this.at, this.cursors.get(source.name(this.at) ?? '')];
    const sql = this.until('loop');
    let dots = source.seek(from, '.');
    while (dots < this.at && source.word(dots + 1) !== '.') dots = source.seek(dots + 1, '.');
    if (dots >= this.at) return cursor ?? this.query(sql);
    const by = Math.min(source.seek(dots + 2, 'by'), this.at);
    const step = `${isReverse ? '-' : ''}(${source.slice(by + 1, this.at) || 1})`;
    return rowsOf(
      'generate_series',
      ...[source.slice(from, dots), source.slice(dots + 2, by), step].map((each) => this.term(each)),
    );
  }

  private raise(): Instruction[] {
    const isNotice = NOTICE_LEVELS.test(this.word);
    this.accept('exception');
    const condition = /^(?!using$|sqlstate$)\w+$/.test(this.word) ? this.word : 'raise_exception';
    this.until();
    return isNotice ? [] : [{ run: 'raise', condition }];
  }

  private execute(start: number): Instruction {
    const { source, offset } = this;
    const text = this.until('into', 'using');
    this.until('into');
    const into = this.accept('into', 'strict') || this.accept('into') ? this.names() : undefined;
    this.until();
    const [sql, words] = [this.term(text), wordsIn(text)];
    const constant = constantText(sql);
    const changes: Change[] =
      constant === undefined
        ? [{ kind: 'opaque', reason: 'EXECUTE builds its SQL when it runs', words }]
        : this.reader.changesIn(constant);
    const statement = this.reader.place(offset + source.start(start), offset + source.end(this.at - 1), changes);
    return { run: 'execute', statement, sql, into, words };
  }

  private sql(): Instruction {
    const { source } = this;
    const [start, verb] = [this.at, this.word];
    const end = source.seek(start, ';');
    if (end === start) this.fail();
    let sql = source.slice(start, end);
    let into: string[] | undefined;
    for (this.until('into'); this.at < end && !into && verb !== 'import'; this.until('into')) {
      const keyword = this.at++;
      if (/^(insert|merge)$/.test(source.word(keyword - 1))) continue;
      this.accept('strict');
      into = this.names();
      const [from, to] = [source.start(keyword) - source.start(start), source.end(this.at - 1) - source.start(start)];
      sql = sql.slice(0, from) + ' '.repeat(to - from) + sql.slice(to);
    }
    this.at = end;
    if (verb === 'perform') sql = `select ${sql.slice('perform'.length)}`;
    const statement = this.reader.read(sql, this.offset + source.start(start));
    this.syntaxErrors.push(...statement.changes.filter(({ kind }) => kind === 'syntaxError'));
    // The query is run for its result, so its calls are not left to the statement as well.
    const changes = statement.changes.flatMap((change) =>
      change.kind === 'syntaxError'
        ? []
        : change.kind === 'select' && !change.isCall
          ? { ...change, query: undefined }
          : change,
    );
    const isQuery = changes.some((change) => change.kind === 'select' && !change.isCall);
    return { run: 'sql', statement: { ...statement, changes }, into, query: isQuery ? this.query(sql) : undefined };
  }
}
