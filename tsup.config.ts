// The libraries. `scripts/build-command.mjs` builds the command.
import { defineConfig } from 'tsup';
import { sourceHash } from './scripts/steps.mjs';

export default defineConfig({
  entry: {
    sdk: 'packages/library/src/index.ts',
    migrate: 'packages/library/src/migrate.ts',
    query: 'packages/query/src/index.ts',
  },
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  dts: true,
  define: { SBT_SOURCE_HASH: JSON.stringify(sourceHash()) },
});
