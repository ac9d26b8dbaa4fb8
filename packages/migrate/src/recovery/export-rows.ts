import { stringify } from 'csv-stringify/sync';

type Row = Record<string, unknown>;

/** Iterate it for the text in pieces, or await it for the whole. */
export type TextStream = AsyncIterable<string> & PromiseLike<string>;

interface RowFormatter {
  (rows: Iterable<Row>): string;
  (rows: AsyncIterable<Row>): TextStream;
}

const BATCH_SIZE = 500;

function formatterOf(format: (rows: Row[], isFirst: boolean) => string): RowFormatter {
  async function* pieces(rows: AsyncIterable<Row>): AsyncGenerator<string> {
    let batch: Row[] = [];
    let isFirst = true;
    for await (const row of rows) {
      if (batch.push(row) < BATCH_SIZE) continue;
      yield format(batch, isFirst);
      [batch, isFirst] = [[], false];
    }
    if (batch.length > 0) yield format(batch, isFirst);
  }
  async function whole(rows: AsyncIterable<Row>): Promise<string> {
    let text = '';
    for await (const piece of pieces(rows)) text += piece;
    return text;
  }
  function formatRows(rows: Iterable<Row>): string;
  function formatRows(rows: AsyncIterable<Row>): TextStream;
  function formatRows(rows: Iterable<Row> | AsyncIterable<Row>): string | TextStream {
    if (Symbol.iterator in rows) return format([...rows], true);
    // biome-ignore lint/suspicious/noThenProperty: awaiting the stream is how to get all of it.
    return { [Symbol.asyncIterator]: () => pieces(rows), then: (resolve, reject) => whole(rows).then(resolve, reject) };
  }
  return formatRows;
}

/** A spreadsheet runs a cell that starts like a formula. A leading apostrophe stops that; a plain number needs none. */
function asCell(text: string): string {
  const isFormula = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(text) && !/^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text);
  return isFormula ? `'${text}` : text;
}

/** CSV with a header. NULL is an empty cell, and the empty string is `""`. */
export const rowsToCsv: RowFormatter = formatterOf((rows, isFirst) => {
  const header = isFirst && rows[0] ? [Object.keys(rows[0])] : [];
  return stringify([...header, ...rows.map(Object.values)], {
    quoted_match: /\r/,
    cast: {
      string: (text) => (text === '' ? { value: '', quoted_empty: true } : asCell(text)),
      boolean: String,
      date: (date) => date.toISOString(),
    },
  });
});

/** One JSON object for each line, with every value as it is. */
export const rowsToJsonLines: RowFormatter = formatterOf((rows) =>
  rows
    .map((row) => `${JSON.stringify(row, (_key, value) => (typeof value === 'bigint' ? String(value) : value))}\n`)
    .join(''),
);
