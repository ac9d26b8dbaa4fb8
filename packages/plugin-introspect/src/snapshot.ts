import { introspect, withTarget } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import type { SchemaSnapshotData, ToolContext } from '@sbtools/sdk';

/** A table read from a catalog is known in full. How far the migrations agree is scored later. */
const AS_READ = { managedStatus: 'managed', confidence: 0.9 };

type Lists = Omit<SchemaSnapshotData, 'capturedAt' | 'pgVersion' | 'source' | 'target'>;

const listsOf = ({ tables, policies, functions, views, triggers, extensions, ...otherParts }: SchemaGraph): Lists => ({
  entities: tables.map((table) => ({ ...table, ...AS_READ })),
  policies,
  functions,
  views,
  triggers,
  extensions: extensions.map((extension) => ({
    ...extension,
    type: 'extension',
    details: { version: extension.version },
  })),
  otherParts,
});

export function takeSnapshot(ctx: ToolContext): Promise<SchemaSnapshotData> {
  const { profile } = ctx.settings();
  return withTarget(ctx, { readOnly: true }, async (adapter, { target, source, replay, standIns }) => {
    ctx.ui.progress('Reading the schema');
    const graph = await introspect(adapter, { profile });
    const [server] = await adapter.query<{ version: string }>(
      "select pg_catalog.current_setting('server_version') as version",
    );
    return {
      capturedAt: new Date().toISOString(),
      pgVersion: `PostgreSQL ${server?.version.split(' ')[0]}`,
      source,
      target: target.label,
      ...listsOf(graph),
      ...(replay && { replay, standIns }),
    };
  });
}
