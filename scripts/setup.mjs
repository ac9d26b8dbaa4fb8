// Installs and builds whatever is out of date. It needs only Node: npx fetches pnpm.
import { hashPaths, run, unlessDone } from './steps.mjs';

// pnpm 11 needs a newer Node than sbt does.
const PNPM = 'pnpm@10.34.9';

unlessDone('node_modules/.sbt-installed', hashPaths(['pnpm-lock.yaml', 'pnpm-workspace.yaml']), () =>
  run('npx', ['-y', PNPM, 'install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false']),
);
await import('./build.mjs');
