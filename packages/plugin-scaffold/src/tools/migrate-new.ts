import { type Block, defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const migrateNewTool = defineTool({
  id: 'migrate-new',
  command: 'migrate new',
  summary: "Start an empty migration, named as the project's runner expects",
  examples: ['sbt migrate new add_orders', 'sbt migrate new index orders --no-transaction'],
  layer: 'generate',
  audience: 'backend-dev',
  input: z.object({
    name: z.array(z.string().trim().min(1)).min(1, 'give the migration a name').describe('What the migration does'),
    transaction: z.boolean().default(true).describe('Mark it to run outside a transaction, as CONCURRENTLY needs'),
  }),
  positionals: ['name'],
  async run({ name, transaction }, ctx) {
    const { nextMigrationFiles, writeMigrationFiles } = await import('@sbtools/runners');
    const { declaredFiles } = await import('@sbtools/migrate/desired');
    const warnings = declaredFiles(ctx).length > 0 ? [DECLARED_WARNING] : [];
    const draft = { name: name.join(' '), sql: '', transactional: transaction };
    const migrations = nextMigrationFiles(ctx.sources({ allowMissing: true }), [draft], ctx.config.layout);
    writeMigrationFiles(ctx, migrations);
    return { filename: migrations[0]?.filename ?? '', path: migrations[0]?.path ?? '', warnings };
  },
  present: ({ path, warnings }): Block[] => [
    { kind: 'raw', text: `${path}\n` },
    ...warnings.map((text): Block => ({ kind: 'text', tone: 'warn', text })),
  ],
});

const DECLARED_WARNING =
  'This project has a declared schema. Make any change to the schema there too, or sbt migrate generate will undo it.';
