import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { codeOf, messageOf, SbtError, type ToolContext } from '@sbtools/sdk';
import { createApp } from './app.js';
import { createSession } from './session.js';

export interface RunningServer {
  port: number;
  token: string;
  close(): Promise<void>;
}

/** Listens on loopback, with a new token. */
export async function startServer(ctx: ToolContext, port: number): Promise<RunningServer> {
  const token = randomBytes(32).toString('base64url');
  const app = createApp(createSession(ctx), token);
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const isTaken = codeOf(error) === 'EADDRINUSE';
    const message = isTaken ? `Port ${port} is in use` : `Port ${port} cannot be used: ${messageOf(error)}`;
    throw new SbtError(isTaken ? 'PORT_IN_USE' : 'PORT_REFUSED', message, {
      hint: 'Choose another with --port. If the studio is running already, sbt dashboard opens it.',
      cause: error,
    });
  }
  return {
    port: (server.address() as AddressInfo).port,
    token,
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
