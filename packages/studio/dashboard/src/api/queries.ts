import type { IntentGraphData, ReleaseGateData, SqlAstData } from '@sbtools/sdk';
import { useQuery } from '@tanstack/react-query';
import type { MigrationEntry, ProjectInfo } from '../../../src/protocol.js';
import type { Source } from './query-client.js';
import { request } from './request.js';
import type { ToolOutput } from './tools.js';
import { type Query, useTool } from './use-tool.js';

export const useResource = <Data>(path: string, sources: readonly Source[], enabled = true): Query<Data> =>
  useQuery<Data>({
    queryKey: [path],
    queryFn: ({ signal }) => request<Data>(path, { signal }),
    meta: { sources },
    enabled,
  });

export const useProject = (): Query<ProjectInfo> => useResource('/project', ['files', 'database']);

/** Most tools refuse to run without one, and a page then says how to begin instead. */
export const useHasMigrationsFolder = (): boolean => useProject().data?.hasMigrationsFolder === true;

/** False only once it is known that there is none. */
export const useHasDatabase = (): boolean => useProject().data?.hasDatabase !== false;

export const useMigrationFiles = (): Query<MigrationEntry[]> => useResource('/migrations', ['files']);

/** Null before adoption or a greenfield start. */
export const useIntent = (): Query<IntentGraphData | null> => useResource('/artifacts/studio.intent.graph', ['intent']);

export const useSchema = (): Query<SqlAstData> =>
  useTool('studio-sql-parse', {}, { sources: ['files'], enabled: useHasMigrationsFolder() });

export const useGate = (): Query<ReleaseGateData> =>
  useTool('studio-release-check', {}, { sources: ['files'], enabled: useHasMigrationsFolder() });

export const useStatus = (): Query<ToolOutput<'migrate-status'>> =>
  useTool('migrate-status', {}, { sources: ['files', 'database'], enabled: useHasMigrationsFolder() });

export const useAudit = (): Query<ToolOutput<'migration-audit'>> =>
  useTool('migration-audit', {}, { sources: ['database'], costly: true, enabled: useHasMigrationsFolder() });
