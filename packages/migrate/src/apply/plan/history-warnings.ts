import type { SchemaGraph } from '@sbtools/schema';
import { listed, shellQuote } from '@sbtools/sdk';
import type { History } from '../../ledger/history.js';

/** Says when a run would begin a second history or use another schema's, since either can come from a wrong URL. */
export function historyWarnings(
  { id, path, others, homeSchema, isNewToSchema }: History,
  graph: SchemaGraph,
  hasPending: boolean,
): string[] {
  if (isNewToSchema) {
    return [
      `The search_path now begins with ${path.schema}, and sbt goes on with the history of ${homeSchema}. To migrate ${path.schema} as a tenant of its own, add --schemas ${shellQuote(path.schema)}.`,
    ];
  }
  if (id !== undefined || !hasPending) return [];
  const warnings: string[] = [];
  const used = others.filter(({ appliedCount }) => appliedCount > 0);
  const withSameFiles = used.filter(({ matchCount }) => matchCount > 0);
  const schemas = [...new Set(withSameFiles.flatMap((other) => other.schemas))].filter((name) => name !== path.schema);
  if (schemas.length > 0) {
    const shown = listed([...schemas.slice(0, 3), ...(schemas.length > 3 ? [`${schemas.length - 3} more`] : [])]);
    warnings.push(`These files have been applied in ${shown}. The schema ${path.schema} gets a history of its own.`);
  } else if (used.length > 0) {
    warnings.push(
      `This database has another history already. This project gets its own, in the schema ${path.schema}.`,
    );
  }
  const existing = path.schemas.find((schema) => graph.schemas.some(({ name }) => name === schema));
  if (
    path.source === 'connection' &&
    existing !== undefined &&
    path.schemas.indexOf(existing) > path.schemas.indexOf(path.schema)
  ) {
    warnings.push(`The schema ${path.schema} does not exist, so until it does, unqualified names go to ${existing}.`);
  }
  return warnings;
}
