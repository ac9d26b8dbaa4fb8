import { fileURLToPath } from 'node:url';
import { hashContent, readFileIfPresent } from '@sbtools/sdk';
import { resolve } from 'import-meta-resolve';

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;

/**
 * A hash of a plugin's entry file, the files that it imports by path, and the entry files of the packages that those
 * import. A plugin under development changes without a new version, and its results must go stale all the same.
 */
export function pluginCodeHash(entryUrl: string): string {
  const hashes = new Map<string, string>();
  function visit(url: string, followsImports: boolean): void {
    const bytes = hashes.has(url) ? undefined : readFileIfPresent(fileURLToPath(url));
    if (!bytes) return;
    hashes.set(url, hashContent(bytes));
    for (const [, specifier = ''] of followsImports ? bytes.toString().matchAll(SPECIFIER) : []) {
      for (const candidate of [specifier, `${specifier}.js`, `${specifier}/index.js`]) {
        try {
          visit(resolve(candidate, url), specifier.startsWith('.'));
        } catch {
          // It names a built-in module or a folder, or only looked like an import.
        }
      }
    }
  }
  visit(entryUrl, true);
  return hashContent([...hashes.values()].join());
}
