import { SbtError } from '@sbtools/sdk';
import type { Context } from 'hono';
import type { z } from 'zod';

const invalid = (problem: string): SbtError =>
  new SbtError('INVALID_BODY', problem, { hint: 'Send a JSON object, as docs/studio.md describes.' });

/** No body counts as an empty object. */
export async function readBody<Body>(c: Context, schema: z.ZodType<Body>): Promise<Body> {
  const result = schema.safeParse(parseJson((await c.req.text()).trim() || '{}'));
  if (result.success) return result.data;
  throw invalid(
    result.error.issues.map(({ path, message }) => `${path.join('.') || 'The body'}: ${message}`).join('; '),
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw invalid('The body is not JSON');
  }
}
