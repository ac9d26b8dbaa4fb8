import { posix } from 'node:path';
import { groupBy } from '@sbtools/sdk/group-by';

const withoutEnding = (path: string): string => path.replace(/\.([cm]?[jt]sx?)$/, '').replace(/\/index$/, '');

/** `@/lib/db`, `~/db`, `$lib/db`, `#db`, `src/db`, and a workspace's `@acme/db/client`. */
const ALIAS = /^(?:[@~#]{1,2}\/?|\$|(?=(?:src|app|lib|utils)\/))/;

/**
 * Finds the file that an import names. Bundlers each have their own settings for aliases, so an alias is matched by the
 * end of its path, in the file nearest to the importer.
 */
export function importResolver(paths: readonly string[]): (from: string, specifier: string) => string | undefined {
  const byStem = new Map(paths.map((path) => [withoutEnding(path), path]));
  const byName = groupBy([...byStem.keys()], (stem) => posix.basename(stem));
  return (from, specifier) => {
    if (specifier.startsWith('.')) return byStem.get(withoutEnding(posix.join(from, '..', specifier)));
    if (!ALIAS.test(specifier) || specifier.startsWith('@supabase/')) return undefined;
    const parts = withoutEnding(specifier.replace(/^@[\w-]+\//, '').replace(ALIAS, '')).split('/');
    const named = byName.get(parts.at(-1) ?? '') ?? [];
    const exact = named.filter((stem) => `/${stem}`.endsWith(`/${parts.join('/')}`));
    // A package's exports can map a name to any of its folders.
    const loose = parts.length > 1 ? named.filter((stem) => parts.every((part) => stem.split('/').includes(part))) : [];
    const distance = (stem: string): number =>
      posix
        .relative(from, stem)
        .split('/')
        .filter((part) => part === '..').length;
    const [nearest] = (exact.length > 0 ? exact : loose).sort(
      (left, right) => distance(left) - distance(right) || left.length - right.length,
    );
    return nearest === undefined ? undefined : byStem.get(nearest);
  };
}
