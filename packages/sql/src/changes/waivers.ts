import { betweenTags, locator, tokenize } from '../text/index.js';
import type { WaiverComment } from './model/index.js';

const MARK = 'sbt-ignore';
const WAIVER = /^(?:--|\/\*)\s*sbt-ignore\s+([\w\s,]*)(?::(.*))?/s;

/** The `-- sbt-ignore CODE[, CODE]: reason` comments of a text, those in DO blocks and function bodies too. */
export function waiversIn(text: string): WaiverComment[] {
  if (!text.includes(MARK)) return [];
  const locate = locator(text);
  const scan = (from: number, to: number, isBody: boolean): WaiverComment[] => {
    const part = text.slice(from, to);
    const found: WaiverComment[] = [];
    for (const { kind, start, end } of tokenize(part)) {
      if (kind !== 'comment' && kind !== 'dollar') continue;
      const token = part.slice(start, end);
      if (!token.includes(MARK)) continue;
      if (kind === 'dollar' && !isBody)
        found.push(...scan(...betweenTags(text, { kind, start: from + start, end: from + end }), true));
      const [, list, rest] = WAIVER.exec(token.replace(/\*\/$/, '')) ?? [];
      // Without a colon, only words in capitals are codes: the rest is prose, and no reason.
      const codes = list?.match(rest === undefined ? /\b[A-Z][A-Z\d_]+\b/g : /\w+/g) ?? [];
      const reason = rest?.replace(/\s+/g, ' ').trim() ?? '';
      found.push(...codes.map((code) => ({ code: code.toUpperCase(), reason, line: locate(from + start).line })));
    }
    return found;
  };
  return scan(0, text.length, false);
}
