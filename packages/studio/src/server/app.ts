import { SBT_VERSION } from '@sbtools/sdk';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { dashboardRoutes } from '../routes/dashboard-routes.js';
import { migrationRoutes } from '../routes/migration-routes.js';
import { projectRoutes } from '../routes/project-routes.js';
import { toolRoutes } from '../routes/tool-routes.js';
import { answerToError, HttpError } from './answers.js';
import { ownPageOnly, requireToken, securityHeaders } from './guards.js';
import type { Session } from './session.js';

const MAX_BODY_MEGABYTES = 4;

function refuseLargeBody(): never {
  const message = `The request is larger than ${MAX_BODY_MEGABYTES} MB`;
  throw new HttpError(413, 'BODY_TOO_LARGE', message, 'Edit a file of this size outside the studio.');
}

function refuseUnknownRoute(): never {
  throw new HttpError(404, 'NOT_FOUND', 'There is no such route', 'GET /api/tools lists the tools and their routes.');
}

export function createApp(session: Session, token: string): Hono {
  return new Hono()
    .use(securityHeaders, ownPageOnly)
    .use('/api/*', requireToken(token), bodyLimit({ maxSize: MAX_BODY_MEGABYTES << 20, onError: refuseLargeBody }))
    .get('/api/studio', (c) => c.json({ version: SBT_VERSION, pid: process.pid }))
    .route('/api', projectRoutes(session))
    .route('/api', toolRoutes(session))
    .route('/api/migrations', migrationRoutes(session))
    .all('/api/*', refuseUnknownRoute)
    .route('/', dashboardRoutes())
    .onError((error, c) => {
      const { status, body } = answerToError(error);
      // An unread body would be taken for the start of the connection's next request.
      if (status === 413) c.header('Connection', 'close');
      return c.json(body, status);
    });
}
