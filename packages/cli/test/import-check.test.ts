import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../sdk/src/index.js';
import { scratch } from '../../sdk/test/scratch.js';

it('the check on imports names each kind of fault', () => {
  const dependencies = { '@sbtools/sdk': 'workspace:^', '@sbtools/plugin-b': 'workspace:^', zod: '^4.0.0' };
  const root = scratch({
    'package.json': '{}',
    'packages/sdk/package.json': '{ "exports": { ".": "./src/index.ts" } }',
    'packages/sdk/src/a.ts': "import './b.js'; import type { C } from './c.js';",
    'packages/sdk/src/b.ts': "export * from './a.js';",
    'packages/sdk/src/c.ts': "import './a.js';",
    'packages/plugin-a/package.json': JSON.stringify({ dependencies }),
    'packages/plugin-a/src/index.ts': `import '@sbtools/sdk'; import '@sbtools/sdk/a'; import 'node:fs'; import 'zod'; import 'pg';
      export * from '../../sdk/src/index.js'; await import('@sbtools/plugin-b');`,
  });
  const run = spawnSync(process.execPath, [join(PACKAGE_ROOT, 'scripts/check-imports.mjs'), root], {
    encoding: 'utf8',
  });
  expect([run.status, ...run.stdout.trim().replaceAll('packages/plugin-a/src/index.ts: ', '').split('\n')]).toEqual([
    1,
    '@sbtools/sdk/a is not a declared export',
    'zod needs the same range in the root package.json, which users install',
    'pg is not a dependency of packages/plugin-a',
    '../../sdk/src/index.js reaches into another package by a relative path',
    '@sbtools/plugin-b does not point down the layers',
    'A cycle of value imports: packages/sdk/src/a.ts -> packages/sdk/src/b.ts -> packages/sdk/src/a.ts',
  ]);
});
