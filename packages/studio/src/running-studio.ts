import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { resolveTarget } from '@sbtools/postgres';
import {
  hashValue,
  ignoreDerivedFiles,
  messageOf,
  type Project,
  readTextIfPresent,
  type ToolContext,
} from '@sbtools/sdk';
import * as z from 'zod';

const recordSchema = z.object({
  version: z.literal(1),
  pid: z.int().positive(),
  port: z.int().positive(),
  token: z.string(),
});
type StudioRecord = z.infer<typeof recordSchema>;

const PROBE_TIMEOUT_MS = 10_000;

/** One record for each folder and database, so that `dashboard --env x` never opens the studio of another. */
function recordPath(project: Project): string {
  const key = hashValue([project.migrationsDir, project.options.env, resolveTarget(project).label]);
  return join(project.cacheDir, `studio-${key.slice(-16)}.json`);
}

/** Lets `sbt dashboard` find this server. Only the user can read the record, since it holds the token. */
export function recordRunningStudio(ctx: ToolContext, { port, token }: Pick<StudioRecord, 'port' | 'token'>): void {
  try {
    const path = recordPath(ctx);
    const record: StudioRecord = { version: 1, pid: process.pid, port, token };
    ignoreDerivedFiles(dirname(ctx.cacheDir));
    mkdirSync(ctx.cacheDir, { recursive: true });
    rmSync(path, { force: true });
    writeFileSync(path, JSON.stringify(record), { mode: 0o600, flag: 'wx' });
  } catch (error) {
    ctx.ui.warn(`sbt dashboard will not find this studio: ${messageOf(error)}`);
  }
}

/** A record outlives its server, so it counts only while its process lives and takes its token. */
export async function findRunningStudio(project: Project): Promise<StudioRecord | undefined> {
  try {
    const record = recordSchema.parse(JSON.parse(readTextIfPresent(recordPath(project)) ?? ''));
    process.kill(record.pid, 0);
    const response = await fetch(`http://127.0.0.1:${record.port}/api/studio`, {
      headers: { authorization: `Bearer ${record.token}` },
      redirect: 'error',
      signal: AbortSignal.timeout(PROBE_TIMEOUT_MS),
    });
    return recordSchema.pick({ pid: true }).parse(await response.json()).pid === record.pid ? record : undefined;
  } catch {
    return undefined;
  }
}
