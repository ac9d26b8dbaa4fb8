import { introducedIn, type PostgresFeature, type SchemaGraph, supports } from '@sbtools/schema';
import { type MigrationOp, unsupportedOp } from '../operations/index.js';

type Use = [id: string, what: string, feature: PostgresFeature];

function* featuresUsedBy({ tables, publications }: SchemaGraph): Generator<Use> {
  for (const { id, columns, constraints } of tables) {
    for (const { name, virtual, notNull } of columns) {
      if (virtual) yield [`${id}.${name}`, 'a virtual column', 'virtualColumns'];
      if (notNull?.notValid || notNull?.noInherit)
        yield [`${id}.${name}`, 'NOT NULL with NOT VALID or NO INHERIT', 'notNullConstraints'];
    }
    for (const { name, notEnforced, temporal } of constraints) {
      if (notEnforced) yield [`${id}.${name}`, 'NOT ENFORCED', 'notEnforcedConstraints'];
      if (temporal) yield [`${id}.${name}`, 'a temporal key', 'temporalKeys'];
    }
  }
  for (const { id, generatedColumns } of publications)
    if (generatedColumns) yield [id, 'publish_generated_columns', 'publishGeneratedColumns'];
}

/** What the desired schema uses and the server to be changed does not have. */
export function versionRefusals({ postgresVersion }: SchemaGraph, desired: SchemaGraph): MigrationOp[] {
  if (postgresVersion === undefined) return [];
  return [...featuresUsedBy(desired)]
    .filter(([, , feature]) => !supports(postgresVersion, feature))
    .map(([id, what, feature]) =>
      unsupportedOp(id, `${what} needs PostgreSQL ${introducedIn(feature)}, and the target is ${postgresVersion}`),
    );
}
