import type { SchemaGraph } from './graph/index.js';

/** The schemas that the API serves, by config or by the history. While config names one that is unknown, any may be. */
export function servedSchemas(
  { apiSchemas, servesUnknownSchema }: { apiSchemas: readonly string[]; servesUnknownSchema?: boolean },
  graph: Pick<SchemaGraph, 'schemas' | 'apiSchemas'>,
): string[] {
  const unknown = servesUnknownSchema ? graph.schemas.map(({ name }) => name) : [];
  return [...new Set([...apiSchemas, ...(graph.apiSchemas ?? []), ...unknown])];
}
