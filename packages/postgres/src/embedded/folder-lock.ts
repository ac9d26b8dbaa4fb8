import { linkSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { codeOf, readTextIfPresent, SbtError } from '@sbtools/sdk';

const POLL_MILLISECONDS = 200;

/** A holder on another machine, through a shared folder, cannot be checked and counts as alive. */
function isAlive(holder: string): boolean {
  const [pid, host] = holder.split(' ');
  if (!(Number(pid) > 0)) return false;
  if (host !== hostname()) return true;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** The file appears with its content or not at all. */
function tryToCreate(path: string): boolean {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, `${process.pid} ${hostname()}`);
  try {
    linkSync(draft, path);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Only one of several waiting processes may clear a dead holder's file, or it could clear its successor's. */
function clearDead(path: string): void {
  const turn = `${path}.clearing`;
  if (!tryToCreate(turn)) {
    if (!isAlive(readTextIfPresent(turn) ?? `${process.pid} ${hostname()}`)) rmSync(turn, { force: true });
    return;
  }
  const holder = readTextIfPresent(path);
  if (holder !== undefined && !isAlive(holder)) renameSync(path, turn);
  rmSync(turn, { force: true });
}

export interface LockOptions {
  waitMilliseconds: number;
  onWait?(): void;
}

/** Keeps other processes out of a data directory, which two engines would corrupt. Gives the release. */
export async function lockFolder(folder: string, { waitMilliseconds, onWait }: LockOptions): Promise<() => void> {
  const path = `${folder}.lock`;
  const deadline = Date.now() + waitMilliseconds;
  while (!tryToCreate(path)) {
    const holder = readTextIfPresent(path);
    if (holder === undefined) continue;
    if (!isAlive(holder)) clearDead(path);
    else if (Date.now() >= deadline) {
      throw new SbtError('LOCAL_DB_BUSY', `The local database is in use by process ${holder.split(' ')[0]}`, {
        hint: `Wait for that command to end. If no sbt is running, delete ${path}.`,
      });
    } else onWait?.();
    await setTimeout(POLL_MILLISECONDS);
  }
  return () => rmSync(path, { force: true });
}
