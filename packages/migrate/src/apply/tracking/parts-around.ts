import type { SchemaGraph } from '@sbtools/schema';
import { joinSchema, type SchemaParts } from '../../ledger/schema-parts.js';

const OBJECT_KEY = /^(?:relation|routine|type) (.*)$/s;

const unquoted = (name: string): string =>
  name.replaceAll(/"((?:[^"]|"")*)"/g, (_, inner: string) => inner.replaceAll('""', '"'));

/** The ids and type names among a part's strings, without arguments or array brackets. */
const namesInPart = (text: string): string[] =>
  (text.match(/"[^"\\]*(?:\\.[^"\\]*)*"/g) ?? [])
    .filter((json) => json.length < 400)
    .flatMap((json) => {
      const value = json.slice(1, -1).replaceAll(/\\(["\\])/g, '$1');
      return [value, ...[value, unquoted(value)].map((name) => name.replace(/[([].*$/s, ''))];
    });

/** A table's foreign keys lead to much of the schema, and a change does not spread along them. */
const spreads = (text: string): boolean =>
  !text.startsWith('{"tables"') || /"(partitionOf|inherits|partitionKey)"/.test(text);

/**
 * The keys of the parts that a change to `seeds` can involve, in any of these schemas: what uses them, what they use,
 * and whatever is not a relation, routine or type. Planning on these alone takes no longer in a large schema.
 */
export function keysAround(schemas: readonly SchemaParts[], seeds: Iterable<string>): Set<string> {
  const keysById = new Map<string, string[]>();
  const keys = new Set<string>();
  for (const key of new Set(schemas.flatMap((parts) => [...parts.keys()]))) {
    const id = unquoted(OBJECT_KEY.exec(key)?.[1] ?? '');
    if (id === '') keys.add(key);
    else keysById.set(id, [...(keysById.get(id) ?? []), key]);
  }
  const textsOf = (key: string): string[] => schemas.flatMap((parts) => parts.get(key) ?? []);
  const changed = new Set(seeds);
  const users = new Set(changed);
  for (const key of users) {
    const name = OBJECT_KEY.exec(key)?.[1];
    if (name === undefined || !(changed.has(key) || textsOf(key).some(spreads))) continue;
    const spellings = [...new Set([name, unquoted(name)])].map((each) => JSON.stringify(each).slice(0, -1));
    const mention = (text: string): boolean =>
      spellings.some((each) => ['"', '(', '['].some((end) => text.includes(each + end)));
    for (const parts of schemas)
      for (const [other, text] of parts) if (OBJECT_KEY.test(other) && mention(text)) users.add(other);
  }
  const used = new Set(users);
  for (const key of used) {
    for (const text of textsOf(key).filter((each) => users.has(key) || spreads(each)))
      for (const name of namesInPart(text)) for (const other of keysById.get(name) ?? []) used.add(other);
  }
  return new Set([...keys, ...used]);
}

export const graphOfKeys = (parts: SchemaParts, keys: ReadonlySet<string>): SchemaGraph =>
  joinSchema(new Map([...parts].filter(([key]) => keys.has(key))));
