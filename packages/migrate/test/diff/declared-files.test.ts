import { openProject } from '@sbtools/sdk';
import { expect, test } from 'vitest';
import { scratch } from '../../../sdk/test/scratch.js';
import { declaredFiles } from '../../src/diff/desired/index.js';

const FILES = ['01_a.sql', '_draft.sql', 'base.sql', 'sub/02_b.sql', '[id].sql'];

function declaredBy(...paths: string[]) {
  const cwd = scratch({
    'supabase/config.toml': `[db.migrations]\nschema_paths = ${JSON.stringify(paths)}`,
    ...Object.fromEntries(FILES.map((name) => [`supabase/schemas/${name}`, 'select 1;'])),
  });
  return declaredFiles(openProject({ cwd })).map(({ path }) => path.replace('supabase/schemas/', ''));
}

test.each([
  ['./schemas/[0-9]*.sql', ['01_a.sql']],
  ['schemas/**/[0-9][0-9]_?.sql', ['01_a.sql', 'sub/02_b.sql']],
  ['schemas/[^_0-9[]*.sql', ['base.sql']],
  ['schemas/[id].sql', ['[id].sql']],
])('schema_paths %s', (path, files) => {
  expect(declaredBy(path)).toEqual(files);
});

test.each(['schemas/01_b.sql', 'schemas/[3-9]*.sql', 'schemas/[9-0]*.sql'])(
  '%s, which matches nothing, is an error',
  (path) => {
    expect(() => declaredBy('schemas/base.sql', path)).toThrow(path.replace('schemas/', ''));
  },
);
