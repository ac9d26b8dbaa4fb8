import type { SchemaGraph } from '@sbtools/schema';
import { hashValue } from '@sbtools/sdk';

/** Changes when the schema does, and not with the server's roles, the rows of Storage or who is connected. */
export function snapshotHash({
  roles: _roles,
  buckets: _buckets,
  migrationRole: _role,
  ...schema
}: SchemaGraph): string {
  return hashValue(schema);
}
