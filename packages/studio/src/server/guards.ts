import type { MiddlewareHandler } from 'hono';
import { NONCE, secureHeaders } from 'hono/secure-headers';
import { timingSafeEqual } from 'hono/utils/buffer';
import { HttpError } from './answers.js';

/** Any port, so that a forwarded one works: a page can rebind a name of its own to loopback, but not these. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

export const securityHeaders: MiddlewareHandler = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    // The editor adds a style sheet as it starts.
    styleSrc: ["'self'", NONCE],
    imgSrc: ["'self'"],
    fontSrc: ["'self'"],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  },
  strictTransportSecurity: false,
  xFrameOptions: 'DENY',
});

export const ownPageOnly: MiddlewareHandler = async (c, next) => {
  const host = c.req.header('host') ?? '';
  const origin = c.req.header('origin');
  const hint = 'Open the link that sbt studio printed.';
  if (!LOOPBACK_HOST.test(host)) throw new HttpError(403, 'FOREIGN_HOST', 'The studio answers only on loopback', hint);
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpError(403, 'FOREIGN_ORIGIN', 'The studio answers only its own page', hint);
  }
  await next();
};

export const requireToken =
  (token: string): MiddlewareHandler =>
  async (c, next) => {
    const [, given = ''] = /^Bearer +(\S+)$/i.exec(c.req.header('authorization') ?? '') ?? [];
    c.header('Cache-Control', 'no-store');
    if (await timingSafeEqual(token, given)) return next();
    c.header('WWW-Authenticate', 'Bearer');
    const hint = 'Send "Authorization: Bearer <token>". sbt dashboard prints the token of this run.';
    throw new HttpError(401, 'UNAUTHORIZED', 'The token is missing, or is that of another run', hint);
  };
