/** `12,345`. `toLocaleString` takes 20 ms to load its data. */
export const grouped = (count: number): string => String(count).replace(/(?<=^-?\d+)(?=(\d{3})+(\.|$))/g, ',');

/** `1 table`, `2 tables`. */
export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : nouns}`;

/** `a`, `a and b`, `a, b and c`. */
export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** One argument of a suggested command, safe to paste into a POSIX shell. */
export const shellQuote = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
