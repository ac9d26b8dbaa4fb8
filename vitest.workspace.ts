import { readdirSync } from 'node:fs';
import type { TestProjectConfiguration } from 'vitest/config';

const projects: TestProjectConfiguration[] = readdirSync('packages').map((name) => ({
  extends: true,
  test: { name, include: [`packages/${name}/test/**/*.test.ts`] },
}));

export default projects;
