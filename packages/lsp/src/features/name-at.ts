import type { Catalog } from '@sbtools/sql/fold';
import type { LiveProject } from '../live-project.js';
import { type Chain, chainAt, chainsIn, type Named, resolveName, statementAt } from '../names.js';

/** A place in a file that an editor has open. The path is from the project root. */
export interface Cursor {
  path: string;
  text: string;
  offset: number;
}

/** What the name under the cursor means there or, for something that its own statement makes, at the end of the history. */
export async function nameAt(
  live: LiveProject,
  { path, text, offset }: Cursor,
): Promise<{ named: Named; chain: Chain; catalog: Catalog } | undefined> {
  const statement = statementAt(text, offset);
  const chains = chainsIn(statement.text, statement.start);
  const chain = chainAt(text, offset, chains);
  if (!chain) return undefined;
  for (const catalog of [
    (await live.catalogAt(path, statement.start)).catalog,
    (await live.analyzerFor(path).folded()).state.catalog,
  ]) {
    const named = resolveName(chain, text, chains, catalog);
    if (named) return { named, chain, catalog };
  }
  return undefined;
}
