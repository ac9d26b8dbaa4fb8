import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import {
  artifactDefinition,
  artifactJsonSchema,
  contentCache,
  folderStore,
  listArtifactDefinitions,
  readArtifact,
  readArtifactOrNull,
  writeArtifact,
} from '../src/index.js';
import { scratch, writeFiles } from './scratch.js';

const envelope = (data, more = {}) => ({
  id: 'team.report',
  version: '1.0.0',
  producer: 'test',
  generatedAt: '2030-01-01T00:00:00.000Z',
  data,
  ...more,
});
const PATH = '.sbt/artifacts/team.report/1.0.0/latest.json';

describe('the artifact store', () => {
  it('writes JSON that reads back, and keeps it out of git', () => {
    const at = { projectRoot: scratch() };
    writeArtifact(at, envelope({ text: 'a\n  "data": b' }, { extra: 1 }));
    expect(readArtifact(at, 'team.report', '1.0.0')).toMatchObject({ extra: 1, data: { text: 'a\n  "data": b' } });
    expect(readFileSync(join(at.projectRoot, '.sbt/.gitignore'), 'utf8')).toContain('artifacts/');
  });

  it('reads the newest version of the same major, and no other major', () => {
    const at = { projectRoot: scratch() };
    for (const version of ['1.2.0', '1.10.0', '2.0.0']) writeArtifact(at, envelope(version, { version }));
    expect(['1.0.0', '1.2.0', '3.0.0'].map((version) => readArtifact(at, 'team.report', version)?.data)).toEqual([
      '1.10.0',
      '1.2.0',
      undefined,
    ]);
  });

  it('refuses invalid data and leaves the stored artifact alone', () => {
    const at = { projectRoot: scratch() };
    const run = {
      runId: 'r',
      workflowId: 'w',
      status: 'completed',
      startedAt: '',
      updatedAt: '',
      input: {},
      steps: [],
      later: true,
    };
    writeArtifact(at, envelope(run, { id: 'studio.workflow.run' }));
    expect(() => writeArtifact(at, envelope({ ...run, status: 'odd' }, { id: 'studio.workflow.run' }))).toThrow(
      /data\.status/,
    );
    expect(readArtifact(at, 'studio.workflow.run', '1.0.0')?.data).toEqual(run);
  });

  it('refuses an id that would lead out of the folder', () => {
    expect(() => readArtifact({ projectRoot: scratch() }, '../../x', '1.0.0')).toThrow(/cannot name an artifact/);
  });

  it.each(['{"id": "tea', 'null', '[]', JSON.stringify(envelope(1, { id: 'team.other' }))])(
    'names the damaged file %s',
    (text) => {
      const at = { projectRoot: scratch({ [PATH]: text }) };
      expect(() => readArtifact(at, 'team.report', '1.0.0')).toThrow(`${PATH} is damaged`);
      expect(readArtifactOrNull(at, 'team.report', '1.0.0')).toBeNull();
    },
  );

  it('keeps a snapshot when latest is overwritten', () => {
    const at = { projectRoot: scratch() };
    const { snapshotPath } = writeArtifact(at, envelope('first'), { snapshot: true });
    writeArtifact(at, envelope('second'), { snapshot: true });
    expect(JSON.parse(readFileSync(snapshotPath!, 'utf8')).data).toBe('first');
    expect(readdirSync(dirname(snapshotPath!))).toHaveLength(3);
  });

  it('never shows a reader a part of what another process writes', async () => {
    const projectRoot = scratch();
    const script = `
      import { readArtifact, writeArtifact } from ${JSON.stringify(new URL('../src/index.ts', import.meta.url).href)};
      const [projectRoot, letter] = process.argv.slice(1);
      for (let round = 0; round < 60; round++) {
        writeArtifact({ projectRoot }, { ...${JSON.stringify(envelope(''))}, data: letter.repeat(300000) });
        if (!/^(a{300000}|b{300000})$/.test(readArtifact({ projectRoot }, 'team.report', '1.0.0').data)) process.exit(1);
      }`;
    const writer = (letter) =>
      promisify(execFile)(process.execPath, [
        '--import',
        'tsx',
        '--input-type=module',
        '-e',
        script,
        projectRoot,
        letter,
      ]);
    await Promise.all([writer('a'), writer('b')]);
    expect(readdirSync(dirname(join(projectRoot, PATH)))).toEqual(['latest.json']);
  });
});

describe('the registry', () => {
  const ajv = new Ajv2020({ strict: false, validateFormats: false });

  it.each(listArtifactDefinitions().map(({ id }) => id))(
    '%s has a JSON Schema that rejects what is no artifact',
    (id) => {
      expect(ajv.validate(artifactJsonSchema(artifactDefinition(id)!), 'text')).toBe(false);
    },
  );
});

describe('the cache', () => {
  const filled = () => {
    const cacheDir = join(scratch(), '.sbt/cache');
    const cache = contentCache(folderStore(cacheDir), 'test');
    cache.set('key', { rows: 12 });
    cache.save();
    return cacheDir;
  };

  it('gives back what was saved', () =>
    expect(contentCache(folderStore(filled()), 'test').get('key')).toEqual({ rows: 12 }));

  it('opens empty after a change that leaves valid JSON', () => {
    const cacheDir = filled();
    const file = join('test', readdirSync(join(cacheDir, 'test'))[0]);
    writeFiles(cacheDir, { [file]: readFileSync(join(cacheDir, file), 'utf8').replace(':12', ':13') });
    expect(contentCache(folderStore(cacheDir), 'test').get('key')).toBeUndefined();
  });
});
