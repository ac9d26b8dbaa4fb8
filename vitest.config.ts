import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.base.json' with { type: 'json' };
import projects from './vitest.workspace.js';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: Object.entries(tsconfig.compilerOptions.paths).map(([name, [path = '']]) => ({
      find: new RegExp(`^${name.replace('*', '(.+)')}$`),
      replacement: join(packages, '..', path.replace('*', '$1')),
    })),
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
