// The command holds a copy of these: most runs need them, or else they cannot be required.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { ROOT } from './steps.mjs';

export const BUNDLED = [
  'commander',
  'fastest-levenshtein',
  'import-meta-resolve',
  'jsonc-parser',
  'libpg-query',
  'picocolors',
  'smol-toml',
  'zod',
];

/** An esbuild plugin. sbt speaks English, and the other locales are half of zod. */
export const trimZod = {
  name: 'trim-zod',
  setup(build) {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** What a bundled package loads and sbt never reaches: subcommands in other programs, and a package of types. */
const UNUSED = { 'node:child_process': 'commander', '@pgsql/types': 'libpg-query' };

/** An esbuild plugin. */
export const skipUnused = {
  name: 'skip-unused',
  setup(build) {
    build.onResolve({ filter: /^[\w@]/ }, ({ path, importer }) =>
      importer.includes(`${sep}${UNUSED[path]}${sep}`) ? { path, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'export {};' }));
  },
};

/** An esbuild plugin. The parser's WebAssembly stays in the installed package, whose version is pinned to match. */
export const locateParser = {
  name: 'locate-parser',
  setup(build) {
    build.onLoad({ filter: /wasm[\\/]libpg-query\.js$/ }, ({ path }) => ({
      contents: `const __dirname = installedFolderOf('libpg-query');
        ${readFileSync(path, 'utf8')}`,
    }));
  },
};

/** An esbuild plugin that leaves every other registry package to be required when it is needed. */
export const bundledOnly = {
  name: 'bundled-only',
  setup(build) {
    build.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) =>
      kind === 'entry-point' || path.startsWith('@sbtools/') || BUNDLED.includes(path) ? undefined : { external: true },
    );
  },
};

export const licenceNotices = () =>
  BUNDLED.map((name) => {
    const folder = join(ROOT, 'node_modules', name);
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
  }).join('\n');
