import fc from 'fast-check';
import { expect, it } from 'vitest';
import { extentOfPlainSql, extentOfSql, MAX_NAME_BYTES } from '../../src/text/extent.js';
import { identifierOf, nextToken } from '../../src/text/lexer.js';

const PIECES = [
  ...String.raw`; ( ) , . = ' '' " "" $ $$ $a$ $1 \ \g -- /* */ - / * e E' U& 1 1. 1e 1..2 _ é a$ x`.split(' '),
  ...'create or replace rule begin atomic atomic$ case end copy from stdin select rules'.split(' '),
  ...[' ', ' ', ' ', '\n', '\r', '\t', 'n'.repeat(63), 'é'.repeat(32), 's'.repeat(199), '9'.repeat(30)],
];

it('finds the same end by skipping plain tokens as by reading each', () => {
  let skipped = 0;
  const property = fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 14, size: 'max' }), (pieces) => {
    const text = pieces.join('');
    const first = nextToken(text, 0);
    const quick = first && extentOfPlainSql(text, first);
    if (!quick) return;
    skipped++;
    const essence = ({ end, next, readsStdin, lengthyNames = [] }) => [
      [end, next, readsStdin ?? false],
      lengthyNames.filter((token) => Buffer.byteLength(identifierOf(text, token)) > MAX_NAME_BYTES),
    ];
    expect(essence(quick)).toEqual(essence(extentOfSql(text, first)));
  });
  fc.assert(property, { seed: 12, numRuns: 20_000 });
  expect(skipped).toBeGreaterThan(10_000);
});

it('reads a statement of more tokens than one search takes', () => {
  const text = `insert into t values ${"(1, 'a;b'), ".repeat(5000)}(2, '') ; select 1`;
  expect(extentOfPlainSql(text, nextToken(text, 0))).toMatchObject({
    end: text.indexOf(' ; '),
    next: text.indexOf(' select'),
  });
});
