import { type Block, defineTool } from '@sbtools/sdk';
import * as z from 'zod';
import { nameSchema, recoverCommand, sizeOf, sourceOf, timeOf, withSession } from './declaration.js';

export const inspectTool = defineTool({
  ...recoverCommand('inspect'),
  summary: 'Show where kept data came from, and its columns',
  examples: ['sbt recover inspect orders_total_softdrop'],
  input: z.object({ name: nameSchema }),
  positionals: ['name'],
  run: ({ name }, ctx) => withSession(ctx, ({ adapter, recovery }) => recovery.getArtifact(adapter, name)),
  present(artifact): Block[] {
    const restorable =
      artifact.kind === 'archive_column' ? 'no; its table had no key, so it can only be exported' : 'not yet';
    return [
      { kind: 'heading', text: artifact.name },
      {
        kind: 'fields',
        fields: [
          ['Kind', artifact.kind],
          ['From', sourceOf(artifact)],
          ['Kept', `${timeOf(artifact.createdAt)} UTC, by ${artifact.migrationId}`],
          ['Rows', `${artifact.rowCount.toLocaleString('en-US')} (${sizeOf(artifact.bytes)})`],
          ['Restored', artifact.restoredAt ? `${timeOf(artifact.restoredAt)} UTC` : restorable],
        ],
      },
      {
        kind: 'table',
        columns: ['Column', 'Type'],
        rows: artifact.columns.map(({ name, type, isKey }) => [name, isKey ? `${type} (key)` : type]),
      },
    ];
  },
});
