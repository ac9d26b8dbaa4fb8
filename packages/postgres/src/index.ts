export type { ReplayFailure, ReplayResult } from '@sbtools/sdk';
export {
  type Adapter,
  type ExecResult,
  type Notice,
  type PostgresFields,
  postgresFields,
  type ServerAddress,
  type TextResult,
  using,
} from './adapter.js';
export { CONNECTION_REFUSED } from './connection/advice.js';
export { type ConnectOptions, connect, withConnection } from './connection/connect.js';
export { refuseTransactionPooler } from './connection/pooler.js';
export { EMBEDDED_CRASHED } from './embedded/errors.js';
export { introspect } from './introspect/introspect.js';
export { parseAcl } from './introspect/privileges.js';
export { PRINT_SETTINGS, setLocalSql } from './introspect/snapshot.js';
export { readSomeObjects, readWholeSchemas } from './introspect/some-objects.js';
export { comparable } from './introspect/versions.js';
export { failureAt, replayError } from './replay/failures.js';
export { type Replayable, type ReplayOptions, replayHistory, replayMigrations, rolesFile } from './replay/replay.js';
export { type Shadow, type ShadowOptions, type ShadowProject, withShadow } from './shadow/with-shadow.js';
export { installServiceOwners, tryAsHostedRole } from './supabase/hosted-role.js';
export { installSupabase } from './supabase/install.js';
export { localDatabaseExists, replaceLocalDatabase, withLocalDatabase } from './target/local-database.js';
export { resolveTarget, type ServerTarget, type Target } from './target/resolve-target.js';
export { type TargetInfo, withTarget } from './target/with-target.js';
