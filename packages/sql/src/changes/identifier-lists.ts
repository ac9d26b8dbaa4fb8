import type { Name } from './model/index.js';

/** The names in a list such as `"$user", public` or `app."Users"`. */
export function splitNames(text: string, separator: ',' | '.'): string[] {
  const pattern = separator === ',' ? /"((?:[^"]|"")*)"|[^,\s]+/g : /"((?:[^"]|"")*)"|[^.\s]+/g;
  return [...text.matchAll(pattern)].map(([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare.toLowerCase());
}

/** The name in a string such as `'public.orders'`. */
export function nameInString(text: string): Name {
  const path = splitNames(text, '.');
  return { schema: path.at(-2), name: path.at(-1) ?? '' };
}
