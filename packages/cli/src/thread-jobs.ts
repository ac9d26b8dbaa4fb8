import type { Assignment } from '@sbtools/sdk/threads/job';
import { type JobLoaders, serve } from '@sbtools/sdk/threads/serve';

const JOBS: JobLoaders = {
  'parse-file': async () => (await import('@sbtools/sql/fold/reading/parse-job')).PARSE_FILE,
  'read-routine': async () => (await import('@sbtools/plugin-lint/access/logic/reader')).READ_ROUTINE,
  'audit-functions': async () => (await import('@sbtools/plugin-lint/access/function-audit')).AUDIT_FUNCTIONS,
};

export const serveAssignment = (assignment: Assignment): Promise<void> => serve(JOBS, assignment);
