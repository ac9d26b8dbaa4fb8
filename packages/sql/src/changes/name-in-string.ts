import { splitNames } from '@sbtools/schema';
import type { Name } from './model/index.js';

/** The name in a string such as `'public.orders'`. */
export function nameInString(text: string): Name {
  const path = splitNames(text, '.');
  return { schema: path.at(-2), name: path.at(-1) ?? '' };
}
