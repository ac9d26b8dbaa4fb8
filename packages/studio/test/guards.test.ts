import { describe, expect, it } from 'vitest';
import { contextFor, supabaseProject } from '../../sdk/test/scratch.js';
import { startServer } from '../src/server/start-server.js';
import { serve, tool } from './serve.js';

async function studioThatCounts() {
  const runs: number[] = [];
  const studio = await serve(supabaseProject(), [tool('migrate-apply', async () => ({ run: runs.push(1) }))]);
  return { ...studio, runs };
}

describe('the guards', () => {
  it.each([
    ['no token', { authorization: '' }, 401],
    ['another token', { authorization: 'Bearer other' }, 401],
    ['another origin', { origin: 'https://example.com' }, 403],
    ['an opaque origin', { origin: 'null' }, 403],
    ['a page on another port of this machine', { origin: 'http://127.0.0.1:1' }, 403],
    ['another host name', { host: 'example.com' }, 403],
    ['a host name that only begins like loopback', { host: 'localhost.example.com' }, 403],
  ])('refuse %s and run nothing', async (_case, headers, status) => {
    const { call, runs } = await studioThatCounts();
    const answer = await call('POST', '/api/apply', {}, headers);
    expect([answer.status, answer.json.status, runs]).toEqual([status, 'error', []]);
  });

  it('let in the own page, also through a forwarded port', async () => {
    const { call, port } = await studioThatCounts();
    for (const host of [`127.0.0.1:${port}`, 'localhost:8080']) {
      expect((await call('POST', '/api/apply', {}, { host, origin: `http://${host}` })).status).toBe(200);
    }
  });

  it('hold on every route, however its path is spelt', async () => {
    const { call } = await studioThatCounts();
    for (const path of [
      '/api/project',
      '/api/revision',
      '/api/tools',
      '/api/migrations',
      '/%61pi/project',
      '/x/../api/project',
    ]) {
      expect([path, (await call('GET', path, undefined, { authorization: '' })).status]).toEqual([path, 401]);
    }
    expect((await call('GET', '/', undefined, { host: 'example.com' })).status).toBe(403);
  });

  it('refuse a body over the limit', async () => {
    const { call, runs } = await studioThatCounts();
    const answer = await call('POST', '/api/apply', '', { 'content-length': String(5 << 20) });
    expect([answer.status, answer.json.error.code, runs]).toEqual([413, 'BODY_TOO_LARGE', []]);
  });

  it('serve no file outside the assets', async () => {
    const { call } = await studioThatCounts();
    for (const path of [
      '/assets/..%2f..%2f..%2fpackage.json',
      '/assets/../../../package.json',
      '/assets/..\\..\\..\\package.json',
    ]) {
      expect((await call('GET', path)).text).not.toContain('"name": "sbtools"');
    }
  });

  it('send a policy that allows only own scripts, and no framing', async () => {
    const { headers } = await (await studioThatCounts()).call('GET', '/');
    expect(headers['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers['access-control-allow-origin']).toBeUndefined();
  });
});

describe('starting', () => {
  it('makes a new token for each run', async () => {
    const [first, second] = [await studioThatCounts(), await studioThatCounts()];
    expect((await second.call('GET', '/api/tools', undefined, { authorization: `Bearer ${first.token}` })).status).toBe(
      401,
    );
  });

  it('names a port that is taken', async () => {
    const { port } = await studioThatCounts();
    await expect(startServer(contextFor(supabaseProject(), []), port)).rejects.toMatchObject({
      code: 'PORT_IN_USE',
      message: `Port ${port} is in use`,
    });
  });
});
