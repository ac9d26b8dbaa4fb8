import { plural, SbtError, shellQuote, type Ui } from '@sbtools/sdk';
import type { Comparison } from '../plan/compare.js';
import type { TableHint } from '../plan/rename-hints.js';

const oldName = ({ holder, subject, from }: TableHint): string => (subject === 'table' ? holder : `${holder}.${from}`);

/** Compares until no drop looks like a rename: a terminal asks about each, and anything else refuses. */
export async function settleRenames(
  compareWith: (renames: readonly string[]) => Comparison,
  given: readonly string[],
  ui: Ui,
): Promise<Comparison> {
  const [renames, drops] = [[...given], new Set<string>()];
  let comparison = compareWith(renames);
  for (;;) {
    const open = comparison.renameHints.filter(({ approved, flag }) => !approved && !drops.has(flag));
    const [hint] = open;
    if (!hint) return comparison;
    const choices = ['Yes: rename it, and keep its data', `No: drop it, and add ${hint.to} as new`];
    const answer = await ui.ask(`Was the ${hint.subject} ${oldName(hint)} renamed to ${hint.to}?`, { choices });
    if (answer === undefined) throw unresolved(open);
    if (answer === choices[0]) {
      renames.push(hint.flag);
      // A renamed table can show renames among its columns.
      comparison = compareWith(renames);
    } else drops.add(hint.flag);
  }
}

function unresolved(open: readonly TableHint[]): SbtError {
  const lines = open.map((hint) => `${oldName(hint)} → ${hint.to}`);
  return new SbtError(
    'UNRESOLVED_RENAME',
    `${plural(open.length, 'drop looks', 'drops look')} like a rename, so nothing was written:\n  ${lines.join('\n  ')}`,
    {
      hint: `To keep the data, pass ${open.map(({ flag }) => `--rename ${shellQuote(flag)}`).join(' ')}. To drop it, pass --allow-destructive.`,
      refusal: true,
    },
  );
}
