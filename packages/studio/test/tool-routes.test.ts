import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { SbtError } from '@sbtools/sdk';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { migrationFile, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { EVENT_STREAM } from '../src/protocol.js';
import { serve, tool } from './serve.js';

const echo = tool('echo', async (input, ctx) => ({ ...input, yes: ctx.options.yes }), {
  input: z.object({ dryRun: z.boolean().default(false), out: z.string().optional() }),
  terminalOnlyInputs: ['out'],
});
const failing = (id: string, error: Error) => tool(id, () => Promise.reject(error));

function latch() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

describe('routes from tool declarations', () => {
  it('lists what is served, without terminal-only tools and fields', async () => {
    const { call } = await serve(supabaseProject(), [echo, tool('hook', async () => 1, { terminalOnly: true })]);
    expect((await call('GET', '/api/tools')).json.tools).toMatchObject([
      { route: 'POST /api/tools/echo', fields: [{ key: 'dryRun' }] },
    ]);
    expect((await call('POST', '/api/tools/hook', {})).status).toBe(403);
    expect((await call('POST', '/api/tools/echo', { out: 'x' })).status).toBe(403);
  });

  it('confirms only when the request says yes, whatever the studio was started with', async () => {
    const { call } = await serve(supabaseProject(), [echo], { yes: true });
    expect((await call('POST', '/api/tools/echo')).json).toEqual({ dryRun: false, yes: false });
    expect((await call('POST', '/api/tools/echo', { yes: true })).json.yes).toBe(true);
  });

  it.each([
    ['{"dryrun":true}', 'Did you mean dryRun?'],
    ['{"dryRun":"yes"}', '--dry-run'],
    ['{"yes":"no"}', 'yes'],
    ['{', 'not JSON'],
    ['[]', 'expected object'],
  ])('answers 400 to %s', async (body, words) => {
    const answer = await (await serve(supabaseProject(), [echo])).call('POST', '/api/tools/echo', body);
    expect([answer.status, answer.text]).toEqual([400, expect.stringContaining(words)]);
  });

  it('maps each kind of outcome to a status, and redacts passwords', async () => {
    const { call } = await serve(supabaseProject(), [
      tool('no', async () => ({ ok: false }), { failed: () => true }),
      failing('refused', new SbtError('GATE', 'No', { hint: 'Fix it.', refusal: true })),
      failing('unable', new SbtError('DOWN', 'postgres://me:hunter2@db is down', { hint: 'Start it.' })),
      failing('bug', new TypeError('oops')),
    ]);
    const answers = await Promise.all(
      ['no', 'refused', 'unable', 'bug', 'absent'].map((id) => call('POST', `/api/tools/${id}`)),
    );
    expect(answers.map(({ status }) => status)).toEqual([422, 422, 400, 500, 404]);
    expect(answers[0].json).toEqual({ ok: false });
    expect(answers[2].json.error).toEqual({
      code: 'DOWN',
      message: 'postgres://me:[redacted]@db is down',
      hint: 'Start it.',
    });
  });

  it('reads the project anew for each request', async () => {
    const cwd = supabaseProject('select 1;');
    const { call } = await serve(cwd, [tool('count', async (_input, ctx) => ctx.sources().files.length)]);
    const before = [(await call('POST', '/api/tools/count')).json, (await call('GET', '/api/revision')).json];
    writeFiles(cwd, { [migrationFile(2)]: 'select 2;' });
    const revision = (await call('GET', '/api/revision')).json;
    expect([before[0], (await call('POST', '/api/tools/count')).json]).toEqual([1, 2]);
    expect([revision.files === before[1].files, revision.intent === before[1].intent]).toEqual([false, true]);
  });

  it('reports a config that breaks while it runs, and still follows the disk', async () => {
    const cwd = supabaseProject();
    const { call } = await serve(cwd);
    writeFiles(cwd, { '.sbt/config.json': '{' });
    expect((await call('GET', '/api/project')).json.error.message).toContain('config.json');
    expect((await call('GET', '/api/revision')).status).toBe(200);
  });
});

describe('long work', () => {
  it('streams progress before the tool has ended', async () => {
    const { open, opened } = latch();
    const slow = tool('slow', async (_input, { ui }) => {
      ui.progress('step 1');
      await opened;
      ui.note('done');
      return { ok: true };
    });
    const { start } = await serve(supabaseProject(), [slow]);
    const [response] = await once(start('POST', '/api/tools/slow', {}, { accept: EVENT_STREAM }), 'response');
    const events = [];
    for await (const line of createInterface(response)) {
      events.push(JSON.parse(line));
      open();
    }
    expect(events).toEqual([
      { type: 'progress', message: 'step 1' },
      { type: 'note', message: 'done' },
      { type: 'result', status: 200, body: { ok: true } },
    ]);
  });

  it('gives streamed output as the body, and cuts the connection if the tool then fails', async () => {
    const writing = (id: string, end) =>
      tool(id, (_input, { ui }) =>
        ui
          .write('a,b\n')
          .then(() => ui.write('1,2\n'))
          .then(end),
      );
    const { call } = await serve(supabaseProject(), [
      writing('whole', () => {}),
      writing('part', () => Promise.reject(new Error('lost'))),
    ]);
    expect((await call('POST', '/api/tools/whole')).text).toBe('a,b\n1,2\n');
    await expect(call('POST', '/api/tools/part')).rejects.toThrow();
  });

  it('runs writers one at a time, lets a reader pass, and finishes work whose caller has left', async () => {
    const { open, opened } = latch();
    const log: string[] = [];
    const writer = tool('writer', async (_input, { ui }) => {
      log.push('start');
      await opened;
      ui.note('still here');
      return log.push('end');
    });
    const { start, call } = await serve(supabaseProject(), [writer, tool('explain', async () => log.push('read'))]);
    const first = start('POST', '/api/tools/writer', {}, { accept: EVENT_STREAM }).on('error', () => {});
    await vi.waitFor(() => expect(log).toEqual(['start']), 60_000);
    first.destroy();
    const second = call('POST', '/api/tools/writer');
    await call('POST', '/api/tools/explain');
    open();
    await second;
    expect(log).toEqual(['start', 'read', 'end', 'start', 'end']);
  });
});
