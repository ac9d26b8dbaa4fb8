import type { SchemaGraph } from '@sbtools/schema';
import type { SchemaSnapshotData, SqlAstData } from './schemas/index.js';

/** The schema after the last migration. */
export const graphOfAst = (ast: SqlAstData): SchemaGraph => ({
  ...ast.otherParts,
  tables: ast.allEntities,
  policies: ast.allPolicies,
  functions: ast.allFunctions,
  views: ast.allViews,
  triggers: ast.allTriggers,
  extensions: ast.allExtensions,
});

export const graphOfSnapshot = (snapshot: SchemaSnapshotData): SchemaGraph => ({
  ...snapshot.otherParts,
  tables: snapshot.entities.map(({ managedStatus: _status, confidence: _confidence, ...table }) => table),
  policies: snapshot.policies,
  functions: snapshot.functions,
  views: snapshot.views,
  triggers: snapshot.triggers,
  extensions: snapshot.extensions.map(({ type: _type, details: _details, ...extension }) => extension),
});
