import { quoteIdent } from '@sbtools/schema';
import { betweenTags, identifierOf, type Token, tokenize } from '@sbtools/sql/text';

// What a recorded statement computes. The ledger keeps only its text, and of a long one only the beginning, so each
// function gives nothing for what it cannot read in full.

/** A run of tokens that can be cut at the keywords and commas outside any brackets. */
class Clause {
  constructor(
    private readonly sql: string,
    private readonly tokens: readonly Token[],
  ) {}

  static of(sql: string): Clause {
    const isWhole = !sql.endsWith('…');
    return new Clause(
      sql,
      [...tokenize(isWhole ? sql : '')].filter(({ kind }) => kind !== 'comment'),
    );
  }

  get text(): string {
    return this.sql.slice(this.tokens[0]?.start ?? 0, this.tokens.at(-1)?.end ?? 0);
  }

  /** Each token as the name that it stands for, or as it is written. */
  get words(): string[] {
    return this.tokens.map((token) => identifierOf(this.sql, token) ?? this.sql.slice(token.start, token.end));
  }

  from(index: number): Clause {
    return new Clause(this.sql, this.tokens.slice(index));
  }

  split(separator: string): Clause[] {
    const pieces: Token[][] = [[]];
    const { words } = this;
    let depth = 0;
    for (const [index, token] of this.tokens.entries()) {
      const word = token.kind === 'quoted' ? '' : (words[index] ?? '');
      if (token.kind === 'symbol') depth += Number('(['.includes(word)) - Number(')]'.includes(word));
      // FROM also ends the operator IS DISTINCT FROM.
      if (depth === 0 && word === separator && words[index - 1] !== 'distinct') pieces.push([]);
      else pieces.at(-1)?.push(token);
    }
    return pieces.map((tokens) => new Clause(this.sql, tokens));
  }

  /** The parts before and after the first separator. */
  cut(separator: string): [Clause, Clause | undefined] {
    const [head = this, rest] = this.split(separator);
    return [head, rest && this.from(head.tokens.length + 1)];
  }
}

/** The statement itself, or those in a DO block that begin with `verb`. */
function statementsIn(sql: string, verb: string): Clause[] {
  const statement = Clause.of(sql);
  if (statement.words[0] !== 'do') return statement.words[0] === verb ? [statement] : [];
  const body = [...tokenize(sql)].find(({ kind }) => kind === 'dollar');
  return Clause.of(body ? sql.slice(...betweenTags(sql, body)) : '')
    .split(';')
    .flatMap((piece) => {
      const { words } = piece;
      const start = words.findIndex(
        (word, index) => word === verb && [undefined, 'begin', 'then', 'else'].includes(words[index - 1]),
      );
      return start < 0 ? [] : piece.from(start);
    });
}

/** How a column got its values. */
export interface Assignment {
  expression: string;
  /** What the statement calls its table, if not by its name. */
  alias?: string;
  from?: string;
  where?: string;
  /** The type that ALTER COLUMN converts to. */
  type?: string;
}

export interface Conversion extends Assignment {
  /** Its bare name. */
  table: string;
  column: string;
}

/** The changes of type that a statement makes. */
export function conversionsIn(sql: string): Conversion[] {
  return statementsIn(sql, 'alter').flatMap((statement) => {
    const head = statement.words.slice(2).filter((word) => !['if', 'exists', 'only'].includes(word));
    const table = (head[1] === '.' ? head[2] : head[0]) ?? '';
    return (statement.words[1] === 'table' ? statement.from(2).split(',') : []).flatMap((action) => {
      const [, alteration] = action.cut('alter');
      const rest = alteration?.from(alteration.words[0] === 'column' ? 1 : 0);
      const [column = '', ...words] = rest?.words ?? [];
      const length = words[0] === 'type' ? 1 : words.slice(0, 3).join(' ') === 'set data type' ? 3 : 0;
      if (!rest || length === 0) return [];
      const [type, using] = rest.from(length + 1).cut('using');
      return { table, column, expression: using?.text ?? quoteIdent(column), type: type.cut('collate')[0].text };
    });
  });
}

/** What an UPDATE assigns to a column. */
export function assignmentIn(sql: string, column: string): Assignment | undefined {
  const found = statementsIn(sql, 'update').flatMap((statement) => {
    const [target, rest] = statement.cut('set');
    const [body, where] = rest?.cut('returning')[0].cut('where') ?? [];
    const [assignments, from] = body?.cut('from') ?? [];
    const assignment = assignments?.split(',').find(({ words }) => words[0] === column && words[1] === '=');
    return assignment
      ? { expression: assignment.from(2).text, alias: target.words.at(-1), from: from?.text, where: where?.text }
      : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

export interface Copy {
  /** The bare name of the table that it fills. */
  target: string;
  /** Set when it copies every row of one table unchanged. `columns` is absent for `*`. */
  verbatim?: { source: string; columns?: string[]; isByPosition: boolean };
}

function bareName(words: readonly string[]): string | undefined {
  const name = words.filter((word, index) => index > 0 || word !== 'only');
  return name.length === 1 || (name.length === 3 && name[1] === '.') ? name.at(-1) : undefined;
}

/** Reads CREATE TABLE … AS and INSERT … SELECT. */
export function copyIn(sql: string): Copy | undefined {
  const statement = Clause.of(sql);
  const isInsert = statement.words[0] === 'insert';
  const [, afterVerb] = statement.cut(isInsert ? 'into' : 'table');
  if (!afterVerb || !(isInsert || (statement.words[0] === 'create' && afterVerb.cut('as')[1]))) return undefined;
  const [head, select] = afterVerb.cut('select');
  const words = head.words
    .join('\0')
    .replace(/^if\0not\0exists\0/, '')
    .replace(/\0(overriding\0system\0value|(on\0commit\0drop\0)?as)$/, '')
    .split('\0');
  const nameLength = words[1] === '.' ? 3 : 1;
  const target = words[nameLength - 1] ?? '';
  const listed = words.slice(nameLength).join('\0');
  const [outputs, from] = select?.cut('from') ?? [];
  const source = from && bareName(from.words);
  const columns = outputs?.split(',').map((output) => (output.words.length === 1 ? output.words[0] : undefined));
  if (source === undefined || !columns?.every((name) => name !== undefined)) return { target };
  if (listed !== '' && listed !== `(\0${columns.join('\0,\0')}\0)`) return { target };
  return {
    target,
    verbatim: { source, columns: columns[0] === '*' ? undefined : columns, isByPosition: isInsert && listed === '' },
  };
}
