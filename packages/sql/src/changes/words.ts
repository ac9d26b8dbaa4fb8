const MAX_WORDS = 500;

/** The names and keywords in SQL that could not be parsed, inside its strings too. */
export function wordsIn(sql: string): string[] {
  const words = new Set<string>();
  for (const [bare, quoted] of sql.matchAll(/"([^"\n]{1,63})"|[\p{L}_][\p{L}\d_]*/gu)) {
    if (bare.length <= 65) words.add(quoted ?? bare.toLowerCase());
    if (words.size >= MAX_WORDS) break;
  }
  return [...words];
}
