import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a program in the checkout, and ends this script if it fails. Its output goes to stderr, clear of `npm pack --json`. */
export function run(program, args, { cwd = ROOT } = {}) {
  const { status } = spawnSync(program, args, {
    cwd,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) {
    console.error(`${[program, ...args].join(' ')} failed.`);
    process.exit(status ?? 1);
  }
}

/** A hash of these files, and of every file below these folders. */
export function hashPaths(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    const absolute = join(ROOT, path);
    if (!existsSync(absolute)) return;
    if (!statSync(absolute).isDirectory()) hash.update(`${path}\0`).update(readFileSync(absolute));
    else
      for (const name of readdirSync(absolute).sort())
        if (!['node_modules', 'test'].includes(name)) add(`${path}/${name}`);
  };
  paths.forEach(add);
  return hash.digest('hex').slice(0, 16);
}

export const sourceHash = () => hashPaths(['packages', 'scripts', 'package.json', 'pnpm-lock.yaml', 'tsup.config.ts']);

/** Does the work unless the stamp file shows that it was done for this hash. */
export function unlessDone(stampPath, hash, work) {
  const stamp = join(ROOT, stampPath);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  work();
  writeFileSync(stamp, hash);
}
