import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import projects from './vitest.workspace.js';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@sbtools\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@sbtools\/([\w-]+)\/(.+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    projects,
    // The default leaves a core idle, which on two cores is half the machine.
    maxWorkers: availableParallelism(),
    setupFiles: [`${packages}/sdk/test/yield-between-tests.ts`],
    globalSetup: 'packages/postgres/test/global-setup.ts',
    // These only stop a hang: speed is measured by `npm run bench`.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
