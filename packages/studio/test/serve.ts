import { once } from 'node:events';
import { request } from 'node:http';
import { defineTool } from '@sbtools/sdk';
import { onTestFinished } from 'vitest';
import { z } from 'zod';
import { contextFor } from '../../sdk/test/scratch.js';
import { startServer } from '../src/server/start-server.js';

export const tool = (id: string, run, more = {}) =>
  defineTool({ id, summary: id, layer: 'apply', audience: 'mixed', input: z.object({}), run, ...more });

/** A studio in this process with only these tools, stopped after the test. */
export async function serve(cwd: string, tools = [], options = {}) {
  const server = await startServer(contextFor(cwd, [{ name: 'test', version: '1.0.0', tools }], options), 0);
  onTestFinished(server.close);

  // Not fetch, which would neither send another Host nor leave `..` in a path.
  function start(method: string, path: string, body?: unknown, headers = {}) {
    const all = { authorization: `Bearer ${server.token}`, ...headers };
    const sent = request({ host: '127.0.0.1', port: server.port, method, path, headers: all, agent: false });
    return sent.end(typeof body === 'string' ? body : JSON.stringify(body));
  }
  async function call(method: string, path: string, body?: unknown, headers = {}) {
    const [response] = await once(start(method, path, body, headers), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const json = response.headers['content-type']?.startsWith('application/json') ? JSON.parse(text) : undefined;
    return { status: response.statusCode, headers: response.headers, text, json };
  }
  return { ...server, start, call };
}
