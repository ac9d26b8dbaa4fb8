import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import {
  dollarQuote,
  isSameType,
  normalizeTypeName,
  quoteIdent,
  quoteLiteral,
  withoutModifiers,
} from '../src/index.js';

const awkward = fc.string({ unit: fc.constantFrom(...`'"\\$ aA_;-é漢\n`, '$$', '$body$', 'select'), maxLength: 8 });

describe('quoting', () => {
  it('gives PostgreSQL back the very text', async () => {
    const { adapter } = await createDatabase({ supabase: false });
    const roundTrips = fc.asyncProperty(awkward.filter(Boolean), async (text) => {
      const sql = `select ${quoteLiteral(text)} || ${dollarQuote(text)} as ${quoteIdent(text)}`;
      expect(await adapter.query(sql)).toEqual([{ [text]: text + text }]);
    });
    await fc.assert(roundTrips, { seed: 1, numRuns: 200 });
  });

  it('quotes the keywords that PostgreSQL quotes', async () => {
    const { adapter } = await createDatabase({ supabase: false });
    const words = await adapter.query("select word from pg_get_keywords() where catcode <> 'U'");
    expect(words.filter(({ word }) => quoteIdent(word) === word)).toEqual([]);
    expect(quoteIdent('name')).toBe('name');
  });
});

describe('type names', () => {
  it.each([
    ['character varying(40)', 'varchar(40)'],
    ['timestamp(3) with time zone', 'timestamptz(3)'],
    ['timestamp without time zone[]', 'timestamp[]'],
    ['numeric(10)', 'numeric(10,0)'],
    ['int8', 'bigint'],
    ['double precision', 'double precision'],
    ['character(3)', 'char(3)'],
    ['bpchar', 'bpchar'],
    ['"char"', '"char"'],
    ['bit varying(4)', 'varbit(4)'],
    ['interval day to second(2)', 'interval day to second(2)'],
    ['public."Mood"[]', 'public."Mood"[]'],
    ['extensions.vector(3)', 'extensions.vector(3)'],
    ['pg_catalog.text', 'text'],
  ])('%s is %s', (written, canonical) => {
    expect([normalizeTypeName(written), normalizeTypeName(canonical)]).toEqual([canonical, canonical]);
  });

  it('drops modifiers for a signature', () => expect(withoutModifiers('varchar(9)[]')).toBe('varchar[]'));

  it('matches a type whose schema is unknown, and no type of another schema', () => {
    expect([isSameType('vector(3)', 'extensions.vector(3)'), isSameType('a.mood', 'b.mood')]).toEqual([true, false]);
  });
});
