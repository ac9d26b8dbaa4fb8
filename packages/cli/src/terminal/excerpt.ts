import { join } from 'node:path';
import { type Finding, type Project, projectAt, redactSecrets } from '@sbtools/sdk';
import { decodeSql } from '@sbtools/sql/text';
import type { Style } from './style.js';
import { clip, printable } from './text.js';

const MAX_LINES = 4;
/** Enough of a line to recognise any secret that starts in the part shown. */
const SCANNED_CHARACTERS = 8000;

/** Gives a function that quotes the lines a finding points at, from the working tree or from a commit. */
export function excerptReader(
  project: Project,
  commit: string | undefined,
  style: Style,
): (finding: Finding) => string[] {
  const files = new Map<string, string[]>();
  function linesOf(file: string): string[] {
    const bytes = (commit ? projectAt(project, commit) : project).tree.read(join(project.projectRoot, file));
    try {
      return bytes ? decodeSql(bytes).text.split('\n') : [];
    } catch {
      // That a file cannot be decoded is the finding itself.
      return [];
    }
  }

  return ({ file, line, endLine: knownEnd }) => {
    if (file === undefined || line === undefined) return [];
    const lines = files.get(file) ?? linesOf(file);
    files.set(file, lines);
    const semicolon = lines.slice(line - 1, line + MAX_LINES).findIndex((text) => text.includes(';'));
    const endLine = knownEnd ?? line + (semicolon < 0 ? MAX_LINES : semicolon);
    const last = Math.min(endLine, line + MAX_LINES - 1);
    // A secret can begin on the line before, as in a private key or after PASSWORD.
    const first = Math.max(1, line - 60);
    const context = lines.slice(first - 1, last).map((text) => text.slice(0, SCANNED_CHARACTERS));
    const shown = redactSecrets(context.join('\n'))
      .split('\n')
      .slice(line - first);
    if (shown.join('').trim() === '') return [];
    const gutter = String(last).length;
    const quoted = shown.map((text, index) => {
      const number = style.tone('muted', `${String(line + index).padStart(gutter)} │`);
      return `${number} ${clip(printable(text.replaceAll('\t', '  ').trimEnd()), style.width - gutter - 5)}`;
    });
    return endLine > last ? [...quoted, style.tone('muted', `${' '.repeat(gutter)} │ …`)] : quoted;
  };
}
