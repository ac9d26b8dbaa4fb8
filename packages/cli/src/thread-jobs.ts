// The second thread's own bundle. What it reaches names the SDK's modules one by one, since the index would load zod.

import { READ_ROUTINE } from '@sbtools/access';
import { AUDIT_FUNCTIONS } from '@sbtools/plugin-lint';
import type { Assignment } from '@sbtools/sdk/threads/job';
import { serve } from '@sbtools/sdk/threads/serve';
import { PARSE_FILE } from '@sbtools/sql/fold';

export const serveAssignment = (assignment: Assignment): Promise<void> =>
  serve([PARSE_FILE, READ_ROUTINE, AUDIT_FUNCTIONS], assignment);

/** Loads the parser, and has V8 compile the parts that every statement needs. A fault will show again in real work. */
export const prepare = (): Promise<unknown> =>
  PARSE_FILE.run({ sql: "create table t (a int default f('a'))", postgresVersion: 17 }).catch(() => {});
