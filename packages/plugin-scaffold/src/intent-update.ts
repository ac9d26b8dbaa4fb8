import { type SchemaGraph, sortedBy, tableIdOf } from '@sbtools/schema';
import type { IntentGraphData } from '@sbtools/sdk';

/** The score of any object that no database has shown yet. */
const NEW = { managedStatus: 'assisted', confidence: 0.7, presence: 'migrations' } as const;

type Score = Pick<IntentGraphData['entities'][number], 'managedStatus' | 'confidence' | 'presence' | 'driftDetails'>;

/** The intent graph with one object, and the policies on it, as the files now have them. Scores that it has stay. */
export function withObject(intent: IntentGraphData, files: SchemaGraph, objectId: string): IntentGraphData {
  function merged<Shape extends { id: string }>(
    nodes: readonly (Shape & Score)[],
    changed: readonly Shape[],
  ): (Shape & Score)[] {
    const byId = new Map(nodes.map((node) => [node.id, node]));
    for (const shape of changed) {
      const { managedStatus, confidence, presence, driftDetails }: Score = byId.get(shape.id) ?? NEW;
      byId.set(shape.id, { ...shape, managedStatus, confidence, presence, ...(driftDetails && { driftDetails }) });
    }
    return sortedBy(byId.values(), ({ id }) => id);
  }
  const named = <Shape extends { id: string }>(all: readonly Shape[]): Shape[] =>
    all.filter(({ id }) => id === objectId || id.startsWith(`${objectId}(`));
  const schemas = named([...files.tables, ...files.views, ...files.functions]).map(
    ({ schema }) => [schema, 'managed'] as const,
  );
  return {
    ...intent,
    entities: merged(intent.entities, named(files.tables)),
    views: merged(intent.views, named(files.views)),
    functions: merged(intent.functions, named(files.functions)),
    policies: merged(
      intent.policies,
      files.policies.filter((policy) => tableIdOf(policy) === objectId),
    ),
    managedScope: {
      ...intent.managedScope,
      schemas: { ...Object.fromEntries(schemas), ...intent.managedScope.schemas },
    },
  };
}
