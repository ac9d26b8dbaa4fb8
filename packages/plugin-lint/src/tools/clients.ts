import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';

const MAX_ROWS = 60;

export const clientsTool = defineTool({
  id: 'clients',
  summary: "List the application's calls that use a table, column, function or bucket",
  examples: ['sbt clients', 'sbt clients orders', 'sbt clients public.orders.total', 'sbt clients --unread'],
  layer: 'understand',
  audience: 'backend-dev',
  input: z.object({
    object: z.string().min(1).optional().describe('A table, column, function or bucket; the schema can be left out'),
    unread: z.boolean().default(false).describe('List the calls that are built at run time'),
  }),
  positionals: ['object'],
  run: async ({ object }, ctx) => (await import('../client-uses.js')).clientUses(ctx, object),
  present({ uses, unread, objects, requests }, input): Block[] {
    const table: Block = input.unread
      ? {
          kind: 'table',
          columns: ['Call', 'Not known'],
          rows: unread.map(({ file, line, what }) => [`${file}:${line}`, what]),
        }
      : input.object
        ? {
            kind: 'table',
            columns: ['Object', 'Use', 'As', 'Call'],
            rows: uses.map((use) => [
              use.objectId,
              `${use.command ?? ''}${use.viaStar ? ' *' : ''}`,
              use.role,
              `${use.file}:${use.line}`,
            ]),
          }
        : {
            kind: 'table',
            columns: ['Object', 'Calls', 'Uses'],
            rows: objects.slice(0, MAX_ROWS).map((each) => [each.objectId, each.calls, each.commands.join(', ')]),
          };
    const none = input.object && uses.length === 0 ? `No known call uses ${input.object}. ` : '';
    const more =
      !input.object && !input.unread && objects.length > MAX_ROWS ? `--json lists all ${objects.length} objects. ` : '';
    const rest =
      unread.length > 0 ? `; ${plural(unread.length, 'call')} could not be read in full, which --unread lists` : '';
    return [table, { kind: 'text', tone: 'muted', text: `${none}${more}Read ${plural(requests, 'request')}${rest}.` }];
  },
});
