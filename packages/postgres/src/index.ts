export { type Adapter, type ExecResult, type PostgresFields, postgresFields, type ServerAddress } from './adapter.js';
export { type ConnectOptions, connect, withConnection } from './connection/connect.js';
export { introspect } from './introspect/introspect.js';
export { installSupabase } from './supabase/install.js';
