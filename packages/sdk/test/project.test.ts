import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openProject, readArtifactOrNull, SbtError, writeArtifact } from '../src/index.js';
import { scratch, supabaseProject, writeFiles } from './scratch.js';

const withConfig = (text) => () => openProject({ cwd: scratch({ '.sbt/config.json': text }) });

describe('config', () => {
  it.each([
    ['{\n  "profile": "postgres"\n  "version": 1\n}', '.sbt/config.json:3:3: not valid JSON (comma expected)'],
    ['{\n  "migration": "db"\n}', '.sbt/config.json:2:3: "migration" is not a setting'],
    ['{ "waivers": [\n { "code": "X", "reason": " " } ] }', '.sbt/config.json:2:17: "waivers.0.reason": say why'],
    ['{ "version": 2 }', '.sbt/config.json:1:3: "version"'],
    ['['.repeat(100_000), 'nested more than 64 deep'],
  ])('locates a fault (%#)', (text, message) => expect(withConfig(text)).toThrow(message));

  it('refuses a password without repeating it', () => {
    const open = withConfig('{ "environments": { "live": { "url": "postgres://me:hunter2@db/app" } } }');
    expect(open).toThrow(/must hold no password/);
    expect(open).not.toThrow(/hunter2/);
  });

  it.each([
    ['a byte-order mark', '\ufeff{ "profile": "postgres" }'],
    ['UTF-16', Buffer.from('\ufeff{ "profile": "postgres" }', 'utf16le')],
    ['comments and a last comma', '// ours\r\n{ "profile": "postgres", }'],
  ])('reads a file with %s', (_form, text) => expect(withConfig(text)().config).toEqual({ profile: 'postgres' }));

  it('names an unknown environment', () => {
    const cwd = scratch({ '.sbt/config.json': '{ "environments": { "production": {} } }' });
    expect(() => openProject({ cwd, env: 'constructor' })).toThrow(/no environment named/);
  });
});

describe('detection', () => {
  const settingsOf = (files) => openProject({ cwd: scratch(files) }).settings();

  it('reads the exposed schemas from config.toml', () => {
    expect(
      settingsOf({ 'supabase/config.toml': '[api]\nschemas = ["api"]\n[db]\nmajor_version = 15\nport = "env(PORT)"' }),
    ).toMatchObject({
      profile: 'supabase',
      apiSchemas: ['api'],
      postgresVersion: 15,
    });
  });

  it('adds the schemas of remote projects, and knows when a variable hides one', () => {
    const toml = '[api]\nschemas = ["api", "env(SBT_TEST_UNSET)"]\n[remotes.prod.api]\nschemas = ["api", "billing"]';
    expect(settingsOf({ 'supabase/config.toml': toml })).toMatchObject({
      apiSchemas: ['api', 'billing'],
      servesUnknownSchema: true,
    });
  });

  it('knows Supabase behind another migration tool, and plain Postgres', () => {
    const policy = 'create policy p on t using (id = auth.uid());';
    expect(settingsOf({ 'drizzle/0000_a.sql': policy }).apiRoles).toEqual(['anon', 'authenticated']);
    expect(settingsOf({ 'migrations/1_a.sql': `create schema auth; ${policy}` }).apiRoles).toEqual([]);
  });

  it('prefers a folder that holds SQL to an empty one', () => {
    const cwd = scratch({ 'supabase/migrations/.keep': '', 'prisma/migrations/1_a/migration.sql': '' });
    expect(openProject({ cwd }).sources().dir).toBe('prisma/migrations');
  });

  it('finds the project from a subfolder of its repository', () => {
    const root = supabaseProject('');
    writeFiles(root, { '.git/HEAD': '', 'src/app/page.ts': '' });
    for (const folder of ['src/app', 'supabase', 'supabase/migrations'])
      expect(openProject({ cwd: join(root, folder) }).projectRoot).toBe(root);
  });

  it('follows a link to a file, and survives a loop', () => {
    const cwd = scratch({ 'migrations/1_a.sql': '', 'shared.sql': '' });
    symlinkSync(join(cwd, 'shared.sql'), join(cwd, 'migrations/2_b.sql'));
    symlinkSync(join(cwd, 'migrations'), join(cwd, 'migrations/loop'));
    expect(
      openProject({ cwd })
        .sources()
        .files.map((file) => file.name),
    ).toEqual(['1_a.sql', '2_b.sql']);
  });
});

describe('damaged files', () => {
  const damaged = (text) =>
    fc
      .array(
        fc.tuple(
          fc.nat(text.length),
          fc.nat(12),
          fc.oneof(fc.string(), fc.constantFrom('null', '[', '{', '"', '\0', '1e999', '"__proto__":')),
        ),
        { maxLength: 3 },
      )
      .map((edits) =>
        edits.reduce((result, [at, length, insert]) => result.slice(0, at) + insert + result.slice(at + length), text),
      );
  const opensOrExplains = (cwd) => {
    try {
      return openProject({ cwd }).settings().profile;
    } catch (error) {
      return error instanceof SbtError && error.location ? 'located' : error;
    }
  };

  it.each([
    [
      '.sbt/config.json',
      '{ "version": 1, "api": { "roles": ["anon"] }, "rules": { "A": "off" }, "waivers": [{ "code": "A", "reason": "b" }] }',
    ],
    ['supabase/config.toml', 'project_id = "a"\n[api]\nschemas = ["public"]\n[db]\nport = 54322\n'],
  ])('%s opens, or gets a located error', (path, text) => {
    const cwd = scratch();
    const property = fc.property(damaged(text), (content) => {
      writeFiles(cwd, { [path]: content });
      expect(['supabase', 'postgres', 'located']).toContain(opensOrExplains(cwd));
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it('an artifact reads as an envelope or as null', () => {
    const at = { projectRoot: scratch() };
    const envelope = { id: 'a.b', version: '1.0.0', producer: 'p', generatedAt: '2030-01-01T00:00:00Z', data: [1] };
    writeArtifact(at, envelope);
    const property = fc.property(damaged(JSON.stringify(envelope)), (content) => {
      writeFiles(at.projectRoot, { '.sbt/artifacts/a.b/1.0.0/latest.json': content });
      expect([undefined, 'a.b']).toContain(readArtifactOrNull(at, 'a.b', '1.0.0')?.id);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});
