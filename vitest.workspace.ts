import type { TestProjectConfiguration } from 'vitest/config';

// One project for all packages: each project would compile the sources that they share again.
const projects: TestProjectConfiguration[] = [
  { extends: true, test: { name: 'sbt', include: ['packages/*/test/**/*.test.ts'] } },
];

export default projects;
