import { defineTool, type SqlAstData, type Tool } from '@sbtools/sdk';
import * as z from 'zod';

export const sqlParseTool: Tool<object, SqlAstData> = defineTool({
  id: 'studio-sql-parse',
  summary: 'Read the migration files into the schema that they build',
  examples: ['sbt studio-sql-parse', 'sbt studio-sql-parse --migrations prisma/migrations --json'],
  layer: 'understand',
  audience: 'backend-dev',
  input: z.object({}),
  produces: ['studio.sql.ast'],
  pure: true,
  fingerprint: (_, ctx) => ({ migrationsDir: ctx.sources().dir, migrationsHash: ctx.sources().hash }),
  run: async (_, ctx) => ctx.publish('studio.sql.ast', await (await import('./build-ast.js')).buildAst(ctx)),
  present: async (ast) => (await import('./present.js')).presentAst(ast),
});
