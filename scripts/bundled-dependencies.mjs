// The command holds a copy of these: most runs need them, or else they cannot be required.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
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

/** An esbuild plugin. The parser's WebAssembly stays in the installed package, whose version is pinned to match. */
export const locateParser = {
  name: 'locate-parser',
  setup(build) {
    // It exports these again, and they are only types.
    build.onResolve({ filter: /^@pgsql\/types$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    build.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export {};' }));
    build.onLoad({ filter: /wasm[\\/]libpg-query\.js$/ }, ({ path }) => ({
      contents: `const __dirname = installedFolderOf('libpg-query');\n${readFileSync(path, 'utf8')}`,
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
