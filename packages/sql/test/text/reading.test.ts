import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SbtError } from '../../../sdk/src/index.js';
import {
  decodeSql,
  errorBefore18,
  isSameSql,
  loadParser,
  locator,
  resumeOffset,
  splitStatements,
  tokenize,
} from '../../src/text/index.js';

const parser = await loadParser();
const texts = (sql) => splitStatements(sql).map((statement) => statement.text);

describe('decoding', () => {
  const SQL = "select 'crème €';\r\n";
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(SQL)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${SQL}`)],
    ['UTF-16 LE', utf16(`\ufeff${SQL}`)],
    ['UTF-16 BE', utf16(`\ufeff${SQL}`).swap16()],
    ['UTF-16 without a mark', utf16(SQL)],
    ['Windows-1252', Buffer.from(SQL.replace('€', '\x80'), 'latin1')],
  ])('%s', (_form, bytes) => expect(decodeSql(bytes).text).toBe(SQL));

  it('refuses what is not text', () =>
    expect(() => decodeSql(Buffer.from('PK\x03\x04\0archive of things'))).toThrow(/NUL/));
});

describe('splitting', () => {
  it.each([
    ["select ';'; select E'\\';'", 2],
    ['select $a$ $$; $a$; select a$b$; select 1', 3],
    ['/* a /* ; */ ; */ select 1; -- ;', 1],
    [
      'create table subatomic (n int); create function f(n int) returns text begin atomic select case when n < 0 then 1 end; end; select 1',
      3,
    ],
    ['create rule r as on insert to t do also (select 1; select 2); select 3', 2],
    ['begin; select 1; end;;', 3],
  ])('cuts %s as the parser does', (sql, count) => {
    expect([texts(sql).length, parser.statements(sql).tree?.length]).toEqual([count, count]);
  });

  it('sets psql commands and COPY data apart', () => {
    const sql = "\\restrict a\n-- why\ncopy t from stdin;\nit's; 1\n\\.\n  drop table t";
    const [meta, copy, drop] = splitStatements(sql);
    expect([meta.kind, copy.comments[0].text, sql.slice(copy.copyData!.start, copy.copyData!.end)]).toEqual([
      'meta',
      '-- why',
      "it's; 1\n",
    ]);
    expect(drop).toMatchObject({ text: 'drop table t', line: 6, column: 3 });
  });

  it('keeps an open parenthesis to its own statement', () =>
    expect(texts('create table a (id int; drop table b;')).toHaveLength(2));

  it.each(['create table a (id int)\ndrop table b', "select 'open;\ndrop table b"])(
    'finds the next statement in %j',
    (sql) => {
      expect(sql.slice(resumeOffset(sql, parser.statement(sql).error!.offset))).toBe('drop table b');
    },
  );

  it('knows a change of comments from a change of SQL', () => {
    expect([isSameSql("SELECT 'a' -- x\r\n", "select  'a'"), isSameSql("select 'a'", "select 'A'")]).toEqual([
      true,
      false,
    ]);
  });
});

describe('the parser', () => {
  it('locates an error after wide characters', () => {
    const sql = "select '😀é' frm t";
    expect(sql.slice(parser.statement(sql).error!.offset)).toBe('t');
  });

  it.each(['1) with check (true', '1, 2', '1; select 2', '1 /*', ''])('refuses %j as an expression', (sql) => {
    expect(parser.expression(sql).error).toBeDefined();
  });

  it.each([
    ['numeric(10, 2)[]', true],
    ['int not null', false],
    ['int) + (1', false],
  ])('checks %s as a type', (sql, isType) => {
    expect(parser.type(sql).error === undefined).toBe(isType);
  });

  it('refuses input beyond its limits, and works afterwards', async () => {
    for (const sql of [
      `select ${'('.repeat(50_000)}1${')'.repeat(50_000)}`,
      `select ${'1+'.repeat(100_000)}1`,
      `select '${'a'.repeat(2_000_000)}'`,
    ]) {
      expect((await loadParser()).statement(sql).error?.isOverLimit).toBe(true);
    }
    expect((await loadParser()).statement('select 1').tree).toBeDefined();
  });

  it('rejects what only PostgreSQL 18 takes', async () => {
    const column = 'create table t (a int, b int generated always as (a * 2)';
    expect([await errorBefore18(`${column} stored)`), (await errorBefore18(`${column})`))?.message]).toEqual([
      undefined,
      expect.stringContaining('18'),
    ]);
  });
});

describe('any input', () => {
  const PIECES = [
    "'",
    '"',
    '$$',
    '$a$',
    '$1',
    "E'",
    '\\',
    '\\g',
    '\\.',
    ';',
    '(',
    ')',
    '/*',
    '*/',
    '--',
    '\n',
    '\r',
    ' ',
    'é',
    '😀',
    '1.',
    'create ',
    'rule ',
    'begin atomic ',
    'case ',
    'end',
    'copy t from stdin;',
  ];
  const soup = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 40 });

  it('is decoded or refused', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => {
      try {
        expect(decodeSql(bytes).text).not.toContain('\0');
      } catch (error) {
        expect(error).toBeInstanceOf(SbtError);
      }
    });
    fc.assert(property, { seed: 6, numRuns: 2000 });
  });

  it('is covered by its tokens, and split into ordered statements at true positions', () => {
    const property = fc.property(soup, (sql) => {
      const tokens = [...tokenize(sql)].map(({ start, end }) => sql.slice(start, end));
      expect(tokens.join('').replace(/\s/g, '')).toBe(sql.replace(/\s/g, ''));
      let position = 0;
      for (const { start, end, text, line } of splitStatements(sql)) {
        expect([start >= position, end > start, text, line]).toEqual([
          true,
          true,
          sql.slice(start, end),
          sql.slice(0, start).split('\n').length,
        ]);
        position = end;
      }
    });
    fc.assert(property, { seed: 7, numRuns: 3000 });
  });

  it('is located the same in any order of asking', () => {
    const property = fc.property(soup, fc.array(fc.nat()), (sql, picks) => {
      const locate = locator(sql);
      for (const offset of picks.map((pick) => pick % (sql.length + 1)))
        expect(locate(offset)).toEqual(locator(sql)(offset));
    });
    fc.assert(property, { seed: 8, numRuns: 500 });
  });
});
