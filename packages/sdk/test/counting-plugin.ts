import { defineTool, z } from '../src/index.js';

/** `count` reads the files and `double` reads its artifact. `runs` records each time that one of them runs. */
export function countingPlugin() {
  const state = { runs: [] as string[], isBroken: false };
  const shared = { summary: '', layer: 'validate', audience: 'mixed', input: z.object({}), pure: true } as const;
  const count = defineTool({
    ...shared,
    id: 'count',
    produces: ['test.count'],
    fingerprint: (_input, ctx) => ({ sourceHash: ctx.sources().hash }),
    async run(_input, ctx) {
      state.runs.push('count');
      return ctx.publish('test.count', ctx.sources().files.length);
    },
  });
  const double = defineTool({
    ...shared,
    id: 'double',
    consumes: ['test.count'],
    produces: ['test.double'],
    async run(_input, ctx) {
      state.runs.push('double');
      if (state.isBroken) throw new Error('no luck at postgres://me:hunter2@db/app');
      return ctx.publish('test.double', 2 * Number(await ctx.need('test.count')));
    },
  });
  const finish = defineTool({
    ...shared,
    id: 'finish',
    pure: false,
    run: async () => state.runs.push('finish') && { done: true },
  });
  const plugin = {
    name: 'counting',
    version: '1.0.0',
    artifacts: ['test.count', 'test.double'].map((id) => ({
      id,
      version: '1.0.0',
      description: '',
      schema: z.number(),
    })),
    artifactCapabilities: { produces: ['test.count', 'test.double'] },
    tools: [count, double, finish],
  };
  return { plugin, state };
}
