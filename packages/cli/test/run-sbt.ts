import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The built command. `npm test` builds it first; SBT_BIN names another build. */
export const SBT_BIN = process.env.SBT_BIN ?? fileURLToPath(new URL('../../../dist/sbt.cjs', import.meta.url));

/** Without the variables that would point a test at someone's database. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^PG|DATABASE_URL|_DB_URL|^GIT_|^FORCE_COLOR/.test(name)),
);

export function sbt(cwd: string, ...args: string[]) {
  const run = spawnSync(process.execPath, [SBT_BIN, ...args], {
    cwd,
    env: cleanEnv,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return {
    code: run.status,
    stdout: run.stdout,
    stderr: run.stderr,
    text: run.stdout + run.stderr,
    get json() {
      return JSON.parse(run.stdout);
    },
  };
}

export const startSbt = (cwd: string, ...args: string[]) =>
  spawn(process.execPath, [SBT_BIN, ...args], { cwd, env: cleanEnv });
