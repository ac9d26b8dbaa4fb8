import { didYouMean, inputFields, parseToolInput, SbtError, type Tool } from '@sbtools/sdk';
import { type Context, Hono } from 'hono';
import * as z from 'zod';
import { type Answer, HttpError } from '../server/answers.js';
import { readBody } from '../server/read-body.js';
import { respond } from '../server/respond.js';
import type { Session } from '../server/session.js';
import { mustWaitItsTurn } from './turns.js';

/** A tool's input, and `yes` for the global flag of that name. */
const bodySchema = z.looseObject({ yes: z.boolean().optional() });

export function toolRoutes(session: Session): Hono {
  return new Hono()
    .get('/tools', (c) => c.json({ tools: session.registry.tools.filter((tool) => !tool.terminalOnly).map(describe) }))
    .post('/tools/:id', (c) => runTool(c, session, c.req.param('id')))
    .post('/apply', (c) => runTool(c, session, 'migrate-apply'));
}

const describe = (tool: Tool): object => ({
  id: tool.id,
  route: `POST /api/tools/${tool.id}`,
  summary: tool.summary,
  layer: tool.layer,
  fields: inputFields(tool).filter(({ key }) => !tool.terminalOnlyInputs?.includes(key)),
});

async function runTool(c: Context, session: Session, toolId: string): Promise<Response> {
  const tool = session.registry.get(toolId);
  const { yes, ...given } = await readBody(c, bodySchema);
  checkAllowed(tool, given);
  const input = parseToolInput(tool, given);

  return respond(c, (ui) => {
    async function run(): Promise<Answer> {
      if (c.req.raw.signal.aborted)
        throw new SbtError('CANCELLED', 'The caller left before its turn', { hint: 'Ask again.' });
      const ctx = session.open({ ui, yes });
      const body = await ctx.runTool(tool.id, given);
      return { status: tool.failed?.(body, input, ctx) ? 422 : 200, body };
    }
    return mustWaitItsTurn(tool, given, session.open()) ? session.inTurn(run) : run();
  });
}

function checkAllowed(tool: Tool, input: object): void {
  const hint = `Run sbt ${tool.command ?? tool.id} in a terminal.`;
  if (tool.terminalOnly) throw new HttpError(403, 'TERMINAL_ONLY', `${tool.id} is not served over HTTP`, hint);
  const keys = inputFields(tool).map((field) => field.key);
  for (const key of Object.keys(input)) {
    if (tool.terminalOnlyInputs?.includes(key)) {
      throw new HttpError(
        403,
        'TERMINAL_ONLY',
        `"${key}" names a file or a database, which a request may not do`,
        hint,
      );
    }
    // A misspelt "dryRun" must not turn a preview into the real thing.
    if (!keys.includes(key)) {
      throw new SbtError('USAGE', `${tool.id} takes no "${key}"`, {
        hint: `${didYouMean(key, keys)}GET /api/tools lists the fields of each tool.`,
      });
    }
  }
}
