import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { defineConfig } from 'tsup';
import { BUNDLED, licenceNotices, trimZod } from './scripts/bundled-dependencies.mjs';
import { sourceHash } from './scripts/steps.mjs';

const libraries = {
  sdk: 'packages/sdk/src/library.ts',
  migrate: 'packages/migrate/src/index.ts',
  query: 'packages/query/src/index.ts',
};

export default defineConfig(({ outDir = 'dist' }) => ({
  entry: { sbt: 'packages/cli/src/sbt.ts', ...libraries },
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  dts: { entry: libraries },
  // Artifacts and caches made by other code are stale, whatever the version number says.
  define: { SBT_SOURCE_HASH: JSON.stringify(sourceHash()) },
  noExternal: BUNDLED.map((name) => new RegExp(`^${name}$`)),
  esbuildPlugins: [trimZod],
  esbuildOptions(options) {
    options.mainFields = ['module', 'main'];
  },
  // commander is CommonJS, and requires Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = (id) => requireFrom(import.meta.url)(id);",
  },
  async onSuccess() {
    writeFileSync(join(outDir, 'THIRD-PARTY-LICENSES.md'), licenceNotices());
    const help = execFileSync(process.execPath, [resolve(outDir, 'sbt.js'), 'help'], { cwd: outDir });
    writeFileSync(join(outDir, 'help.txt'), help);
  },
}));
