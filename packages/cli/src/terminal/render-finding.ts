import { type Finding, redactSecrets, type Severity, type Tone } from '@sbtools/sdk';
import type { Style } from './style.js';
import { clip, indent, printable, wrap } from './text.js';

const TONES: Record<Severity, Tone> = { error: 'bad', warning: 'warn', info: 'muted' };
const MAX_FIX_LINES = 8;

export const safe = (text: string): string => printable(redactSecrets(text));

export const titleOf = ({ severity, code }: Finding, style: Style): string =>
  `${style.tone(TONES[severity], style.bold(severity))} ${style.bold(code)}`;

export function placeOf({ file, line, live }: Finding): string {
  if (file === undefined) return live ? 'in the database' : '';
  return printable(line === undefined ? file : `${file}:${line}`);
}

export function renderFinding(finding: Finding, excerpt: string[], style: Style, all: boolean): string[] {
  const place = placeOf(finding);
  return [
    `${titleOf(finding, style)} ${safe(finding.objectId ?? '')}`.trimEnd(),
    ...indent([
      ...(place ? [style.accent(place)] : []),
      ...excerpt,
      ...wrap(safe(finding.message), style.width - 2),
      ...renderFix(finding, style, all),
    ]),
  ];
}

export function renderFix({ fix }: Finding, style: Style, all: boolean): string[] {
  if (!fix) return [];
  // Wrapping SQL could turn the end of a comment into code.
  const lines = safe(fix)
    .split('\n')
    .flatMap((line) => (/^(--|\s)|;/.test(line) ? [line] : wrap(line, style.width - 7)));
  const isLong = !all && lines.length > MAX_FIX_LINES;
  const shown = isLong
    ? [...lines.slice(0, MAX_FIX_LINES - 1), style.tone('muted', '… (--all shows the whole fix)')]
    : lines;
  return shown.map((line, index) => `${index === 0 ? style.tone('good', 'fix:') : '    '} ${line}`.trimEnd());
}

/** The harm on one line, for the end of a report. */
export function renderRecap(finding: Finding, style: Style): string {
  const message = clip(safe(finding.message).replace(/\s+/g, ' '), Math.max(20, style.width - finding.code.length - 4));
  return `  ${style.tone(TONES[finding.severity], finding.code)} ${message}`;
}
