import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { writeFiles } from '../../sdk/test/scratch.js';
import { projectWith } from './project.js';

const source = (name: string) => [fileURLToPath(new URL(`../../${name}/src/index.ts`, import.meta.url))];

test('with the generated types, a wrong column or value fails to compile', async () => {
  const { run, root } = projectWith(`
    create type mood as enum ('ok', 'it''s "bad"');
    create table users (id int primary key, mood mood not null, "full name" text);
    create table posts (id bigint primary key, author int references users, title text not null);`);
  await run('types', { out: 'tables.ts' }, { cwd: root });
  const lines = [
    `import { createDb, inSubquery } from 'sbtools/query'; import { tables } from './tables.js'; const db = createDb(tables);`,
    `db.users.query().where(({ users }) => inSubquery(users.id, db.posts.query().select(({ posts }) => ({ a: posts.author }))));`,
    `db.users.query().where(({ users }) => users['full name'].contains('a')).where(({ users }) => users.mood.eq('ok'));`,
    `const rows: Promise<{ t: string }[]> = db.posts.query().select(({ posts }) => ({ t: posts.title })).execute();`,
    `db.users.query().where(({ users }) => users.nmae.eq('x'));`,
    `db.users.query().where(({ users }) => users.mood.eq('great'));`,
    `db.users.query().where(({ users }) => users.id.contains('1'));`,
    `db.users.query().where(({ users }) => inSubquery(users.id, db.posts.query().select(({ posts }) => ({ a: posts.title }))));`,
  ];
  writeFiles(root, { 'use.ts': lines.join('\n') });

  const program = ts.createProgram([join(root, 'use.ts')], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    paths: { 'sbtools/query': source('query'), '@sbtools/schema': source('schema') },
  });
  const faultyLines = (name: string) => {
    const file = program.getSourceFile(join(root, name));
    return program.getSemanticDiagnostics(file).map(({ start = 0 }) => file?.getLineAndCharacterOfPosition(start).line);
  };
  expect(faultyLines('tables.ts')).toEqual([]);
  expect(faultyLines('use.ts')).toEqual([4, 5, 6, 7]);
});

test('a file that a person wrote is not replaced', async () => {
  const { run, root } = projectWith('create table t (id int)');
  writeFiles(root, { 'mine.ts': 'export const mine = 1;' });
  await expect(run('types', { out: 'mine.ts' })).rejects.toMatchObject({ code: 'FILE_EXISTS' });
});
