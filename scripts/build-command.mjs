// Builds the `sbt` command: a small launcher, and a bundle of everything else.
// Both are CommonJS, because Node starts it sooner and can cache its compiled code.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundledOnly, licenceNotices, locateParser, skipUnused, trimZod } from './bundled-dependencies.mjs';
import { ROOT, sourceHash } from './steps.mjs';

const DIST = join(ROOT, 'dist');

const keepImportOutside = {
  name: 'keep-import-outside',
  setup(bundler) {
    bundler.onResolve({ filter: /^@sbtools\/sdk\/import-module$/ }, () => ({
      path: './import-module.cjs',
      external: true,
    }));
  },
};

const deferSchemas = {
  name: 'defer-schemas',
  setup(bundler) {
    bundler.onLoad({ filter: /artifacts[\\/]load-schemas\.ts$/ }, () => ({
      contents: "export const loadSchemas = () => require('./schemas/index.js');",
    }));
  },
};

const common = {
  absWorkingDir: ROOT,
  outdir: DIST,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
};

const bundled = {
  ...common,
  supported: { 'dynamic-import': false },
  // Artifacts and caches made by other code are stale, whatever the version number says.
  define: { SBT_SOURCE_HASH: JSON.stringify(sourceHash()), 'import.meta.url': 'importMetaUrl' },
  plugins: [keepImportOutside, deferSchemas, trimZod, locateParser, skipUnused, bundledOnly],
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
};
const PRELUDE = `'use strict';
const importMetaUrl = require('node:url').pathToFileURL(__filename).href;
const installedFolderOf = (name) => require('node:path').dirname(require.resolve(name));`;

await Promise.all([
  build({ ...common, entryPoints: ['packages/sdk/src/import-module.ts'] }),
  build({
    ...bundled,
    entryPoints: ['packages/cli/src/sbt.ts'],
    banner: { js: PRELUDE },
  }),
  build({
    ...bundled,
    entryPoints: ['packages/cli/src/main.ts'],
    banner: { js: `(function (module, require, __filename) {${PRELUDE}` },
    footer: { js: '})' },
  }),
]);

// Text that is all ASCII loads without being decoded. esbuild escapes strings, but not regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const bundle = join(DIST, 'main.cjs');
writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/[\u0080-\uffff]/g, escaped));

writeFileSync(join(DIST, 'THIRD-PARTY-LICENSES.md'), licenceNotices());
