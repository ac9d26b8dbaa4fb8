import type { SchemaGraph } from '@sbtools/schema';
import type { Catalog } from './catalog.js';
import { readColumns } from './columns.js';
import { readConstraints } from './constraints.js';
import { readIndexes } from './indexes.js';
import { readRelations } from './relations.js';
import { readRoutines } from './routines.js';
import { readSequences } from './sequences.js';
import { readPolicies, readTriggers } from './table-members.js';
import { readTypes } from './types.js';

export type SchemaObjects = Pick<
  SchemaGraph,
  'types' | 'sequences' | 'tables' | 'views' | 'functions' | 'triggers' | 'policies'
>;

/** The kinds that a schema has many of. */
export async function readSchemaObjects(catalog: Catalog): Promise<SchemaObjects> {
  const { sequences, identities } = await readSequences(catalog);
  const parts = {
    columns: await readColumns(catalog, identities),
    constraints: await readConstraints(catalog),
    indexes: await readIndexes(catalog),
  };
  return {
    types: await readTypes(catalog, parts),
    sequences,
    ...(await readRelations(catalog, parts)),
    functions: await readRoutines(catalog),
    triggers: await readTriggers(catalog),
    policies: await readPolicies(catalog),
  };
}
