import { resolveTarget } from '@sbtools/postgres';
import { type ArtifactInputs, hashContent, type SchemaSnapshotData, type ToolContext } from '@sbtools/sdk';

type Origin = Pick<SchemaSnapshotData, 'source' | 'target'>;

/** A live snapshot is of one database, whatever the files say. An embedded one is of the files. */
export function inputsOf({ source, target }: Origin, ctx: ToolContext): ArtifactInputs {
  return source === 'live'
    ? { database: hashContent(target) }
    : { migrations: ctx.sources({ allowMissing: true }).hash };
}

/** What a snapshot must have been made from to count as current. It never connects. */
export function expectedInputs(ctx: ToolContext): ArtifactInputs {
  const target = resolveTarget(ctx);
  if (target.kind === 'named') return inputsOf({ source: 'live', target: target.label }, ctx);
  // With no database named, the last snapshot stands: of a server named then, or of the local Supabase, up or down.
  return inputsOf(ctx.stored('studio.schema.snapshot') ?? { source: 'embedded', target: target.label }, ctx);
}
