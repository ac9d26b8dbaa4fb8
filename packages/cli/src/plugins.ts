import { applyPlugin } from '@sbtools/plugin-apply';
import { fixPlugin } from '@sbtools/plugin-fix';
import { intentSyncPlugin } from '@sbtools/plugin-intent-sync';
import { introspectPlugin } from '@sbtools/plugin-introspect';
import { lintPlugin } from '@sbtools/plugin-lint';
import { planReflectPlugin } from '@sbtools/plugin-plan-reflect';
import { releaseGatePlugin } from '@sbtools/plugin-release-gate';
import { scaffoldPlugin } from '@sbtools/plugin-scaffold';
import { sqlParsePlugin } from '@sbtools/plugin-sql-parse';
import type { SbtPlugin } from '@sbtools/sdk';
import { studioPlugin } from '@sbtools/studio';
import { cliPlugin } from './commands/index.js';

export const BUILT_IN_PLUGINS: readonly SbtPlugin[] = [
  cliPlugin,
  introspectPlugin,
  sqlParsePlugin,
  intentSyncPlugin,
  lintPlugin,
  releaseGatePlugin,
  fixPlugin,
  planReflectPlugin,
  scaffoldPlugin,
  applyPlugin,
  studioPlugin,
];
