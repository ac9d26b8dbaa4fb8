import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createRegistry } from '../src/index.js';
import { countingPlugin } from './counting-plugin.js';
import { contextFor, migrationFile, supabaseProject, writeFiles } from './scratch.js';

describe('freshness', () => {
  const COUNT = '.sbt/artifacts/test.count/1.0.0/latest.json';
  async function afterFirstRun() {
    const { plugin, state } = countingPlugin();
    const cwd = supabaseProject('select 1;');
    const need = async () => {
      state.runs = [];
      return [await contextFor(cwd, [plugin]).need('test.double'), ...state.runs];
    };
    expect(await need()).toEqual([2, 'count', 'double']);
    return { cwd, need, plugin };
  }

  it('runs nothing when nothing changed', async () => expect(await (await afterFirstRun()).need()).toEqual([2]));

  it('runs the chain again for a new file', async () => {
    const { cwd, need } = await afterFirstRun();
    writeFiles(cwd, { [migrationFile(2)]: '' });
    expect(await need()).toEqual([4, 'count', 'double']);
  });

  it('stops where a result comes out the same', async () => {
    const { cwd, need } = await afterFirstRun();
    writeFiles(cwd, { [migrationFile(1)]: 'select 2;' });
    expect(await need()).toEqual([2, 'count']);
  });

  it('counts config and the plugin version among the inputs', async () => {
    const { cwd, need, plugin } = await afterFirstRun();
    writeFiles(cwd, { '.sbt/config.json': '{ "profile": "postgres" }' });
    expect(await need()).toEqual([2, 'count', 'double']);
    plugin.version = '1.0.1';
    expect(await need()).toEqual([2, 'count', 'double']);
  });

  it('does not trust an artifact that was edited by hand', async () => {
    const { cwd, need } = await afterFirstRun();
    writeFiles(cwd, { [COUNT]: readFileSync(join(cwd, COUNT), 'utf8').replace('"data": 1', '"data": 7') });
    expect(await need()).toEqual([2, 'count']);
  });
});

describe('loading plugins', () => {
  const { plugin } = countingPlugin();

  it.each([
    [{ artifactCapabilities: { produces: ['test.count'] } }, /writes test\.double in double without declaring/],
    [
      { artifactCapabilities: { ...plugin.artifactCapabilities, consumes: ['test.absent'] } },
      /which no plugin produces/,
    ],
    [{ tools: [plugin.tools[0], { ...plugin.tools[0] }] }, /"count", which is taken/],
    [
      { tools: [{ ...plugin.tools[0], reads: ['studio.sql.ast'] }] },
      /reads studio\.sql\.ast in count without declaring/,
    ],
    [{ artifacts: [{ ...plugin.artifacts[0], id: 'studio.release.gate' }] }, /redefines studio\.release\.gate/],
  ])('refuses declarations that do not hold together (%#)', (change, message) => {
    expect(() => createRegistry([{ ...plugin, ...change }])).toThrow(message);
  });

  it('names a cycle instead of hanging', async () => {
    const circular = { ...plugin, tools: [{ ...plugin.tools[0], consumes: ['test.double'] }, plugin.tools[1]] };
    await expect(contextFor(supabaseProject(''), [circular]).need('test.double')).rejects.toThrow(
      /depends on its own artifact/,
    );
  });
});
