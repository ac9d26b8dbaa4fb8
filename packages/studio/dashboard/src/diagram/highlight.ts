import { type Context, createContext } from 'react';
import type { Colouring } from './model.js';

export interface Highlight {
  colouring: Colouring;
  selected?: string;
  /** The table whose keys stand out: the one under the pointer, or else the selected one. */
  active?: string;
  /** The selected table and its neighbours. */
  related?: ReadonlySet<string>;
  select(tableId: string): void;
  hover(tableId: string | undefined): void;
}

/** Apart from the nodes' data, so that selecting a table does not lay the diagram out again. */
export const HighlightContext: Context<Highlight> = createContext<Highlight>({
  colouring: 'rls',
  select() {},
  hover() {},
});
