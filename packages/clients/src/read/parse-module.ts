import { type ParserPlugin, parse } from '@babel/parser';
import type { Program } from '@babel/types';

const SCRIPT = /(<script\b(?:[^>"']|"[^"]*"|'[^']*')*>)(.*?)<\/script\s*>/gis;
const FRONT_MATTER = /^(\s*---\r?\n)(.*?)\n---/gs;

/** The scripts of a component, with all else blanked so that lines and columns stay true. */
function scriptsOf(text: string, pattern: RegExp): string {
  let result = '';
  for (const { 1: opening = '', 2: code = '', index } of text.matchAll(pattern)) {
    if (/\btype\s*=\s*["'][^"']*json/i.test(opening)) continue;
    result += text.slice(result.length, index + opening.length).replace(/[^\n]/g, ' ') + code;
  }
  return result;
}

/** Undefined for a file that is not JavaScript or TypeScript. */
export function parseModule(path: string, text: string): Program | undefined {
  const code = /\.(vue|svelte)$/.test(path)
    ? scriptsOf(text, SCRIPT)
    : path.endsWith('.astro')
      ? scriptsOf(text, FRONT_MATTER)
      : text;
  // `<T>x` is a cast without JSX and an element with it, so the likelier reading is tried first.
  const dialects: ParserPlugin[][] = [['typescript'], ['typescript', 'jsx']];
  for (const plugins of /\.(jsx?|tsx)$/.test(path) ? dialects.reverse() : dialects) {
    try {
      return parse(code, {
        sourceType: 'module',
        errorRecovery: true,
        attachComment: false,
        allowReturnOutsideFunction: true,
        plugins: [...plugins, 'decorators-legacy'],
      }).program;
    } catch (error) {
      if (!(error instanceof SyntaxError) && !(error instanceof RangeError)) throw error;
    }
  }
  return undefined;
}
