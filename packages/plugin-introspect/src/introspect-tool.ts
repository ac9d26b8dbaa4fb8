import { defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const introspectTool = defineTool({
  id: 'studio-introspect',
  summary: "Read a database's schema, or with no database that of the migrations replayed",
  examples: ['sbt studio-introspect', 'sbt studio-introspect --env staging --json'],
  layer: 'understand',
  audience: 'backend-dev',
  input: z.object({}),
  produces: ['studio.schema.snapshot'],
  fingerprint: async (_input, ctx) => (await import('./freshness.js')).expectedInputs(ctx),
  async run(_input, ctx) {
    const [{ takeSnapshot }, { inputsOf }] = await Promise.all([import('./snapshot.js'), import('./freshness.js')]);
    const snapshot = await takeSnapshot(ctx);
    return ctx.publish('studio.schema.snapshot', snapshot, inputsOf(snapshot, ctx));
  },
  present: async (snapshot) => (await import('./present.js')).presentSnapshot(snapshot),
});
