import { join } from 'node:path';
import { PACKAGE_ROOT, readFileIfPresent } from '@sbtools/sdk';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { HttpError } from '../server/answers.js';

const DASHBOARD = join(PACKAGE_ROOT, 'dist', 'dashboard');

/** What the build leaves where the page needs the nonce of its content security policy. */
const NONCE_PLACEHOLDER = '__CSP_NONCE__';

/** The built dashboard. Every path that is not an asset gets its page, so that a deep link survives a reload. */
export function dashboardRoutes(): Hono {
  return new Hono()
    .get('/assets/*', (c) => {
      const [, name] = /^\/assets\/(\w[\w.-]*)$/.exec(c.req.path) ?? [];
      const bytes = name && readFileIfPresent(join(DASHBOARD, 'assets', name));
      if (!bytes) return c.notFound();
      return c.body(new Uint8Array(bytes), 200, {
        'Content-Type': getMimeType(name) ?? 'application/octet-stream',
        'Cache-Control': 'max-age=31536000, immutable',
      });
    })
    .get('*', (c) => {
      const page = readFileIfPresent(join(DASHBOARD, 'index.html'))?.toString();
      if (!page) {
        const hint = 'Install sbt again, or run npm run build in its checkout.';
        throw new HttpError(503, 'NO_DASHBOARD', 'This copy of sbt holds no built dashboard', hint);
      }
      c.header('Cache-Control', 'no-store');
      return c.html(page.replaceAll(NONCE_PLACEHOLDER, c.get('secureHeadersNonce') ?? ''));
    });
}
