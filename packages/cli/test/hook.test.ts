import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { migrationFile, scratch, writeFiles } from '../../sdk/test/scratch.js';
import { commit, git, repository, tryGit } from './repository.js';
import { SBT_BIN, sbt } from './run-sbt.js';
import { open, secured } from './sql.js';

const HISTORY = { [migrationFile(1)]: open('old') };
const BAD = { [migrationFile(2)]: open('leaky') };
const push = (cwd, ...refs) => tryGit(cwd, 'push', 'origin', ...(refs.length > 0 ? refs : ['HEAD']));
const read = (cwd, path) => readFileSync(join(cwd, path), 'utf8');

function writeScript(cwd, path, text) {
  writeFiles(cwd, { [path]: text });
  chmodSync(join(cwd, path), 0o755);
}

describe('the pre-push hook', () => {
  it('checks the commits being pushed, not the working tree', () => {
    const { cwd } = repository(HISTORY);
    expect(sbt(cwd, 'hook', 'install').code).toBe(0);
    commit(cwd, { [migrationFile(2)]: secured('fine') });
    writeFiles(cwd, { [migrationFile(3)]: open('leaky') });
    expect(push(cwd).code).toBe(0);

    commit(cwd);
    writeFiles(cwd, { [migrationFile(3)]: secured('fixed') });
    const blocked = push(cwd);
    expect(blocked.code).toBe(1);
    expect(blocked.text).toMatch(/RLS_DISABLED public.leaky.*1 │ create table public.leaky.*is blocked/s);
    expect(blocked.text).not.toContain('public.old');
  });

  it('lets a branch edit its own migration, be deleted, and be checked while another is checked out', () => {
    const { cwd } = repository(HISTORY);
    sbt(cwd, 'hook', 'install');
    git(cwd, 'switch', '-c', 'feature');
    for (const name of ['first', 'second']) {
      commit(cwd, { [migrationFile(2)]: secured(name) });
      expect(push(cwd).code).toBe(0);
    }
    commit(cwd, BAD);
    git(cwd, 'switch', 'main');
    expect([push(cwd, 'feature').code, push(cwd, ':feature').code]).toEqual([1, 0]);
  });

  it.each([
    ['a shell script', '#!/bin/sh\ncat > seen.txt\nexit 0\n'],
    [
      'another language',
      "#!/usr/bin/env node\nconst fs = require('fs');\nfs.writeFileSync('seen.txt', fs.readFileSync(0));\n",
    ],
  ])('keeps %s, gives it the refs, and restores it', (_kind, script) => {
    const { cwd } = repository(HISTORY);
    writeScript(cwd, '.git/hooks/pre-push', script);
    sbt(cwd, 'hook', 'install');
    sbt(cwd, 'hook', 'install');
    commit(cwd);
    expect(push(cwd).code).toBe(0);
    expect(read(cwd, 'seen.txt')).toMatch(/^HEAD \w+ refs\/heads\/main \w+\n$/);
    commit(cwd, BAD);
    expect(push(cwd).code).toBe(1);
    sbt(cwd, 'hook', 'uninstall');
    expect(read(cwd, '.git/hooks/pre-push')).toBe(script);
  });

  it('honours core.hooksPath', () => {
    const { cwd } = repository(HISTORY);
    git(cwd, 'config', 'core.hooksPath', 'hooks');
    sbt(cwd, 'hook', 'install');
    commit(cwd, BAD);
    expect(push(cwd).text).toContain('RLS_DISABLED');
    sbt(cwd, 'hook', 'uninstall');
    expect(existsSync(join(cwd, 'hooks/pre-push'))).toBe(false);
  });

  it("goes in husky's own folder, with no path of this machine", () => {
    const { cwd } = repository({ ...HISTORY, '.husky/pre-push': 'echo ours\n' });
    writeScript(cwd, '.husky/_/pre-push', '#!/bin/sh\nsh -e .husky/pre-push "$@"\n');
    git(cwd, 'config', 'core.hooksPath', '.husky/_');
    sbt(cwd, 'hook', 'install');
    expect(read(cwd, '.husky/pre-push')).toMatch(/^# >>> sbt.*echo ours\n$/s);
    expect(read(cwd, '.husky/pre-push')).not.toContain(SBT_BIN);
    commit(cwd, BAD);
    expect(push(cwd).text).toContain('RLS_DISABLED');
  });

  it('works from a worktree, for a project in a subfolder with an awkward name', () => {
    const app = "apps/it's $(app)";
    const { cwd } = repository({ [`${app}/${migrationFile(1)}`]: open('old') });
    const tree = scratch();
    rmSync(tree, { recursive: true });
    git(cwd, 'worktree', 'add', '-b', 'feature', tree);
    sbt(join(tree, app), 'hook', 'install');
    commit(tree, { [`${app}/${migrationFile(2)}`]: open('leaky') });
    expect(push(tree).text).toContain('RLS_DISABLED public.leaky');
  });
});
