import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { startSbt } from '../run-sbt.js';

/** The built command, serving until the test ends. */
export async function startStudio(cwd: string, ...args: string[]) {
  const server = startSbt(cwd, ...args, '--port', '0', '--no-open', '--json');
  onTestFinished(() => void server.kill());
  const [line] = await once(createInterface(server.stdout), 'line');
  const address = JSON.parse(line);
  if (!address.url) throw new Error(line);
  return { ...address, server };
}
