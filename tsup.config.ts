import { defineConfig } from 'tsup';
import { sourceHash } from './scripts/steps.mjs';

const libraries = {
  sdk: 'packages/sdk/src/index.ts',
  migrate: 'packages/migrate/src/index.ts',
  query: 'packages/query/src/index.ts',
};

export default defineConfig({
  entry: { sbt: 'packages/cli/src/sbt.ts', ...libraries },
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  dts: { entry: libraries },
  // Artifacts and caches made by other code are stale, whatever the version number says.
  define: { SBT_SOURCE_HASH: JSON.stringify(sourceHash()) },
});
