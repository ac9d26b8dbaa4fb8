import { betweenTags, nextToken, type Token } from '../text/index.js';

// Data comes in thousands of rows or statements that differ only in their constants. One of each shape is parsed.

const isConstant = ({ kind, unterminated }: Token): boolean =>
  !unterminated && (kind === 'string' || kind === 'dollar' || kind === 'number');

const shapeOfToken = (text: string, token: Token): string =>
  isConstant(token) ? (token.kind === 'number' ? '0 ' : "'") : `${text.slice(token.start, token.end)} `;

/** A statement without its constants. */
export function shapeOf(text: string): string {
  let shape = '';
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) shape += shapeOfToken(text, token);
  return shape;
}

interface Abridged {
  sql: string;
  /** How many rows were left out. */
  omitted: number;
  /** The offset in the whole statement of one in `sql`. */
  originalOffset(offset: number): number;
}

const LONG_CONSTANT = 2000;
const MAX_ROW_TOKENS = 20_000;

/** A data statement without its long strings, and without the rows of VALUES whose shape an earlier row has. */
export function abridge(text: string): Abridged {
  const shapes = new Set<string>();
  const cuts: [from: number, to: number][] = [];
  let [depth, omitted, inValues] = [0, 0, false];
  let row: { from: number; shape: string; tokens: number; firstCut: number } | undefined;
  let previous: Token | undefined;
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
    if (token.kind === 'comment') continue;
    const symbol = token.kind === 'symbol' ? text[token.start] : undefined;
    if (depth === 0 && token.kind === 'word') inValues = text.slice(token.start, token.end).toLowerCase() === 'values';
    // A row is taken with the comma before it, so the first is always kept.
    if (depth === 0 && inValues && symbol === ',' && previous)
      row = { from: previous.end, shape: '', tokens: 0, firstCut: cuts.length };
    if (row && row.tokens++ < MAX_ROW_TOKENS) row.shape += shapeOfToken(text, token);
    if (isConstant(token) && token.end - token.start > LONG_CONSTANT) cuts.push(insideOf(text, token));
    if (symbol === '(') depth++;
    if (symbol === ')' && --depth === 0 && row) {
      if (shapes.has(row.shape) && row.tokens <= MAX_ROW_TOKENS) {
        cuts.length = row.firstCut;
        const last = cuts.at(-1);
        if (last?.[1] === row.from) last[1] = token.end;
        else cuts.push([row.from, token.end]);
        omitted++;
      } else shapes.add(row.shape);
      row = undefined;
    }
    previous = token;
  }
  const kept = [...cuts, [text.length, text.length] as const].map(([to], at) => text.slice(cuts[at - 1]?.[1] ?? 0, to));
  const originalOffset = (offset: number): number =>
    cuts.reduce((at, [from, to]) => (at >= from ? at + to - from : at), offset);
  return { sql: kept.join(''), omitted, originalOffset };
}

function insideOf(text: string, token: Token): [number, number] {
  const { kind, start, end } = token;
  if (kind === 'dollar') return betweenTags(text, token);
  return kind === 'string' ? [text.indexOf("'", start) + 1, end - 1] : [start + 1, end];
}
