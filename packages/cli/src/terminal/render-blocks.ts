import { type Block, type Cell, type Project, redactSecrets, type Tone } from '@sbtools/sdk';
import type { Style } from './style.js';
import { indent, printable, wrap } from './text.js';

const DIFF_TONES: Record<string, Tone | undefined> = { '+': 'good', '-': 'bad', '@': 'muted' };

const safe = (text: string): string => printable(redactSecrets(text));

export async function renderBlocks(blocks: Block[], style: Style, project: Project): Promise<string> {
  let output = '';
  let previous: Block | undefined;
  for (const block of blocks) {
    if (block.kind === 'raw') {
      output += block.text;
      continue;
    }
    const lines = await linesOf(block, style, project);
    if (lines.length === 0) continue;
    const follows =
      previous?.kind === 'heading' ||
      (block.kind === 'findings' && block.recap !== undefined) ||
      (previous?.kind === 'text' && ['text', 'list'].includes(block.kind));
    output += `${previous && !follows ? '\n' : ''}${lines.join('\n')}\n`;
    previous = block;
  }
  return output;
}

async function linesOf(block: Exclude<Block, { kind: 'raw' }>, style: Style, project: Project): Promise<string[]> {
  switch (block.kind) {
    case 'heading':
      return [style.bold(safe(block.text))];
    case 'text':
      return wrap(safe(block.text), style.width).map((line) => style.tone(block.tone, line));
    case 'list':
      return block.items.flatMap((item) =>
        wrap(safe(item), style.width - 4).map((line, index) => `  ${index === 0 ? '-' : ' '} ${line}`),
      );
    case 'fields':
      return aligned(
        block.fields.map(([label, value]) => [{ text: label, tone: 'muted' }, value]),
        style,
      );
    case 'table':
      if (block.rows.length === 0) return [];
      return aligned([block.columns.map((text): Cell => ({ text, tone: 'muted' })), ...block.rows], style);
    case 'sql':
      return indent(
        safe(block.sql.trimEnd())
          .split('\n')
          .map((line) => (block.isDiff ? style.tone(DIFF_TONES[line.charAt(0)], line) : line)),
      );
    case 'next':
      return nextSteps(block.steps, style);
    case 'findings':
      // Quoting lines needs the decoder, which no other block does.
      return (await import('./render-findings.js')).renderFindings(block, style, project);
  }
}

/** Pads every column but the last, which wraps. */
function aligned(rows: Cell[][], style: Style): string[] {
  const textOf = (cell: Cell): string =>
    safe(typeof cell === 'object' ? cell.text : String(cell)).replace(/\s*\n\s*/g, ' ');
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, textOf(cell).length);
  }
  const lastColumn = widths.length - 1;
  const margin = widths.slice(0, lastColumn).reduce((sum, width) => sum + width + 2, 2);
  return rows.map((row) => {
    const cells = row.map((cell, index) => {
      const room = style.width - margin;
      const last = room >= 24 ? wrap(textOf(cell), room).join(`\n${' '.repeat(margin)}`) : textOf(cell);
      const text = index === lastColumn ? last : textOf(cell).padEnd(widths[index] ?? 0);
      return style.tone(typeof cell === 'object' ? cell.tone : undefined, text);
    });
    return `  ${cells.join('  ')}`.trimEnd();
  });
}

function nextSteps(steps: [command: string, purpose: string][], style: Style): string[] {
  if (steps.length === 0) return [];
  const column = Math.max(...steps.map(([command]) => command.length));
  const fits = steps.every(([, purpose]) => column + purpose.length + 4 <= style.width);
  const lines = steps.flatMap(([command, purpose]) => {
    const [typed, why] = [style.accent(safe(command)), style.tone('muted', safe(purpose))];
    return fits ? [`${typed}${' '.repeat(column - command.length + 2)}${why}`] : [typed, `  ${why}`];
  });
  return [style.bold('Next'), ...indent(lines)];
}
