import { introspectPlugin } from '@sbtools/plugin-introspect';
import { lintPlugin } from '@sbtools/plugin-lint';
import { releaseGatePlugin } from '@sbtools/plugin-release-gate';
import { sqlParsePlugin } from '@sbtools/plugin-sql-parse';
import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { hookRunTool } from './commands/hook-run.js';
import { releaseCheckTool } from './commands/release-check.js';

/** All that the release check and the hook can reach. Declaring the other tools would slow every push. */
export const GATE_PLUGINS: readonly SbtPlugin[] = [
  { name: '@sbtools/cli', version: SBT_VERSION, tools: [releaseCheckTool, hookRunTool] },
  introspectPlugin,
  sqlParsePlugin,
  lintPlugin,
  releaseGatePlugin,
];
