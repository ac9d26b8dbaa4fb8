import { wordsOf } from '../text/index.js';
import type { FoldState } from './state/fold-state.js';

const SETTINGS = ['pgrst.db_schemas', 'pgrst.db_schema'];

/** PostgREST takes the list as it is written, and does not fold its names to lower case. */
const namesIn = (list: string): string[] => list.split(',').map((name) => name.trim().replace(/^"(.*)"$/, '$1'));

/** What the history tells PostgREST to serve: in a setting of its role, or in a function such as its `db-pre-config`. */
export function schemasServedByHistory({ catalog, store }: FoldState): string[] | undefined {
  const stored = SETTINGS.flatMap((name) => catalog.storedSetting(name, 'authenticator') ?? []);
  const inFunctions = store.all('function').flatMap(({ body }) => {
    const words = body.includes('pgrst.db_schema') ? wordsOf(body) : [];
    return words.flatMap((word, at) =>
      word === 'set_config' && SETTINGS.includes(words[at + 2]?.slice(1, -1) ?? '')
        ? (/^'(.*)'$/s.exec(words[at + 4] ?? '')?.[1] ?? [])
        : [],
    );
  });
  const names = [...stored, ...inFunctions].flatMap(namesIn).filter(Boolean);
  return names.length > 0 ? [...new Set(names)].sort() : undefined;
}
