import { defineTool, findingSchema, z } from 'sbtools/sdk';

const tableComments = defineTool({
  id: 'table-comments',
  summary: 'Find tables that have no comment',
  layer: 'validate',
  audience: 'backend-dev',
  input: z.object({}),
  consumes: ['studio.sql.ast'],
  produces: ['team.table-comments'],
  pure: true,
  async run(_input, ctx) {
    const { allEntities } = await ctx.need('studio.sql.ast');
    const findings = allEntities
      .filter((table) => !table.comment)
      .map((table) => ({
        code: 'TABLE_WITHOUT_COMMENT',
        severity: 'warning',
        category: 'hygiene',
        subject: 'schema',
        objectId: table.id,
        message: `${table.id} does not say what it holds.`,
        ...table.origin,
      }));
    return ctx.publish('team.table-comments', { findings });
  },
  present: ({ findings }) => [{ kind: 'findings', findings }],
});

export default {
  name: 'table-comments',
  version: '1.0.0',
  artifacts: [
    {
      id: 'team.table-comments',
      version: '1.0.0',
      description: 'Tables that have no comment.',
      schema: z.object({ findings: z.array(findingSchema) }),
    },
  ],
  artifactCapabilities: { consumes: ['studio.sql.ast'], produces: ['team.table-comments'] },
  gateEvidence: ['team.table-comments'],
  tools: [tableComments],
};
