// Names and SQL from a user's files go into pull request comments, where they must stay text.

const longestBacktickRun = (text: string): number =>
  (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);

/** Plain text on one line, safe in a paragraph or a table cell. */
export const markdownText = (text: string): string =>
  text
    .replace(/\s*[\r\n]\s*/g, ' ')
    .replace(/[\\`*_[\]<>|~#&!$]|^[-+=]/g, '\\$&')
    .replaceAll('@', '@\u200b');

/** Inline code. In a table cell, pass `inTable`, since a bar ends the cell even inside code. */
export function markdownCode(text: string, { inTable = false } = {}): string {
  const line = text.replace(/[\r\n]+/g, ' ');
  const ticks = '`'.repeat(longestBacktickRun(line) + 1);
  const padding = line.includes('`') ? ' ' : '';
  return `${ticks}${padding}${inTable ? line.replaceAll('|', '\\|') : line}${padding}${ticks}`;
}

export function markdownFence(code: string, language = ''): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(code) + 1));
  return `${fence}${language}\n${code.trimEnd()}\n${fence}`;
}
