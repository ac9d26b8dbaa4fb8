import { MAX_NAME_BYTES } from '@sbtools/schema';
import { nextToken, type Token } from './lexer.js';

/** Where a statement ends, and where reading goes on. */
interface Extent {
  end: number;
  next: number;
  readsStdin?: boolean;
  lengthyNames?: Token[];
}

export function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

export function extentOfMeta(text: string, start: number): Extent {
  const next = endOfLine(text, start);
  const command = text.slice(start, next).trimEnd();
  return { end: start + command.length, next, readsStdin: /^\\copy\b.*\bfrom\s+stdin\b/i.test(command.slice(0, 4000)) };
}

const isLengthyName = ({ kind, start, end }: Token): boolean =>
  end - start > MAX_NAME_BYTES / 3 && (kind === 'word' || kind === 'quoted');

export function extentOfSql(text: string, first: Token): Extent {
  const verb = text.slice(first.start, Math.min(first.end, first.start + 8)).toLowerCase();
  const needsKeywords = verb === 'create' || verb === 'copy';
  let [end, parentheses, blocks, previous, words] = [first.start, 0, 0, '', 0];
  let [isRule, readsStdin] = [false, false];
  let lengthyNames: Token[] | undefined;
  for (let token: Token | undefined = first; token; token = nextToken(text, token.end)) {
    if (token.kind === 'comment' && !token.unterminated) continue;
    if (isLengthyName(token)) {
      lengthyNames ??= [];
      lengthyNames.push(token);
    }
    if (token.kind === 'symbol') {
      const symbol = text[token.start];
      if (symbol === ';' && blocks === 0 && !(isRule && parentheses > 0))
        return { end, next: token.end, readsStdin, lengthyNames };
      // psql's \gexec and \gset end a statement as a semicolon does.
      if (symbol === '\\' && text[token.end] === 'g') return { end, next: token.start, lengthyNames };
      if (symbol === '(') parentheses++;
      if (symbol === ')') parentheses--;
      previous = symbol ?? '';
    } else if (needsKeywords && token.kind === 'word') {
      const word = text.slice(token.start, token.end).toLowerCase();
      const isKeyword = previous !== '.' && previous !== 'as';
      if (word === 'atomic' && previous === 'begin' && parentheses === 0) blocks++;
      else if (blocks > 0 && isKeyword && word === 'case') blocks++;
      else if (blocks > 0 && isKeyword && word === 'end') blocks--;
      isRule ||= word === 'rule' && words <= 3 && (previous === 'create' || previous === 'replace');
      readsStdin ||= verb === 'copy' && word === 'stdin' && previous === 'from';
      previous = word;
      words++;
    } else previous = '';
    end = token.end;
  }
  return { end, next: text.length, readsStdin, lengthyNames };
}
