import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { contextFor, scratch } from '../../sdk/test/scratch.js';
import { studioPlugin } from '../src/index.js';

const giving = (name: string, data: unknown) => ({ name, version: '1.0.0', getAtlasData: () => data });

it("gathers every plugin's lists into one file, joining those of one category", async () => {
  const cwd = scratch();
  await contextFor(cwd, [
    studioPlugin,
    giving('a', { tables: [1], constructor: [2] }),
    giving('b', { tables: [3] }),
  ]).runTool('generate-atlas');
  const { version, categories } = JSON.parse(readFileSync(join(cwd, 'backend-atlas-data.json'), 'utf8'));
  expect([version, Object.entries(categories)]).toEqual([
    1,
    [
      ['tables', [1, 3]],
      ['constructor', [2]],
    ],
  ]);
});

it('names a plugin that gives something else', async () => {
  const ctx = contextFor(scratch(), [studioPlugin, giving('odd', { tables: 7 })]);
  await expect(ctx.runTool('generate-atlas')).rejects.toThrow(
    'getAtlasData of odd failed: it must give an object of lists',
  );
});
