import { codeOf, messageOf, type ToolContext } from '@sbtools/sdk';
import { importModule } from '@sbtools/sdk/import-module';
import { findRunningStudio, recordRunningStudio } from './running-studio.js';
import { type RunningServer, startServer } from './server/start-server.js';
import { DEFAULT_PORT, type LaunchInput, type StudioAddress } from './tools/launch-input.js';

const addressOf = ({ port, token }: Pick<StudioAddress, 'port' | 'token'>): StudioAddress => ({
  url: `http://127.0.0.1:${port}/#token=${token}`,
  port,
  token,
});

export async function launchStudio({ port, open }: LaunchInput, ctx: ToolContext): Promise<StudioAddress> {
  const server = port === undefined ? await startOnUsualPort(ctx) : await startServer(ctx, port);
  recordRunningStudio(ctx, server);
  const address = addressOf(server);
  if (open) await openBrowser(address.url, ctx);
  return address;
}

export async function openDashboard(input: LaunchInput, ctx: ToolContext): Promise<StudioAddress> {
  const running = await findRunningStudio(ctx);
  if (!running || (input.port && input.port !== running.port)) return launchStudio(input, ctx);
  const address = addressOf(running);
  if (input.open) await openBrowser(address.url, ctx);
  return address;
}

/** Another project's studio may hold the usual port. */
async function startOnUsualPort(ctx: ToolContext): Promise<RunningServer> {
  try {
    return await startServer(ctx, DEFAULT_PORT);
  } catch (error) {
    if (codeOf(error) !== 'PORT_IN_USE') throw error;
    ctx.ui.note(`Port ${DEFAULT_PORT} is in use, so the studio takes another.`);
    return startServer(ctx, 0);
  }
}

async function openBrowser(url: string, ctx: ToolContext): Promise<void> {
  const giveUp = (error: unknown): void => ctx.ui.warn(`No browser could be opened: ${messageOf(error)}`);
  const { default: open } = await importModule<typeof import('open')>('open');
  await open(url).then((child) => child.on('error', giveUp), giveUp);
}
