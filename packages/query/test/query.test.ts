import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import {
  count,
  createDb,
  exists,
  inSubquery,
  not,
  notExists,
  notInSubquery,
  or,
  raw,
  sql,
  table,
} from '../src/index.js';

interface User {
  id: number;
  name: string;
  bossId: number | null;
}
interface Post {
  id: number;
  authorId: number | null;
  title: string;
  published: boolean;
}

const { adapter } = await createDatabase();
const db = createDb({ user: table<User>('users'), post: table<Post>('posts') }, adapter);
const ids = async (query) => (await query.execute()).map((row) => row.id).sort();

beforeAll(() =>
  adapter.exec(`
    create table users (id int primary key, name text not null, "bossId" int);
    create table posts (id int primary key, "authorId" int, title text not null, published boolean not null);
    insert into users values (1, 'Ada', null), (2, 'Bo', 1), (3, 'Cy', 2);
    insert into posts values (10, 1, 'A Guide', true), (11, 2, '100% draft', false), (12, null, 'orphan', true)`),
);

describe('subqueries', () => {
  const postsOf = (user) => db.post.query().where(({ post }) => post.authorId.eq(user.id));
  const authors = db.post.query().select(({ post }) => ({ authorId: post.authorId }));

  test('EXISTS and NOT EXISTS are correlated through the outer callback', async () => {
    const published = db.user
      .query()
      .where(({ user }) => exists(postsOf(user).where(({ post }) => post.published.eq(true))));
    expect(await ids(published)).toEqual([1]);
    expect(await ids(db.user.query().where(({ user }) => notExists(postsOf(user))))).toEqual([3]);
  });

  test('NOT IN holds for no row once the subquery gives a NULL', async () => {
    const known = authors.where(({ post }) => post.authorId.isNotNull());
    expect(await ids(db.user.query().where(({ user }) => inSubquery(user.id, authors)))).toEqual([1, 2]);
    expect(await ids(db.user.query().where(({ user }) => notInSubquery(user.id, authors)))).toEqual([]);
    expect(await ids(db.user.query().where(({ user }) => notInSubquery(user.id, known)))).toEqual([3]);
  });

  test('a table inside itself gets another alias, even when the query object is reused', async () => {
    const users = db.user.query();
    const bosses = users.where(({ user: boss }) => exists(users.where(({ user }) => user.bossId.eq(boss.id))));
    expect(await ids(bosses)).toEqual([1, 2]);
  });

  test('a CTE takes the place of the table', async () => {
    const query = db.post
      .query()
      .withCTE('recent', 'SELECT * FROM posts WHERE id > 10')
      .fromCTE('recent')
      .where(({ post }) => post.published.eq(true))
      .limit(20);
    expect(query.toSQL()).toEqual({
      sql: 'WITH "recent" AS (SELECT * FROM posts WHERE id > 10) SELECT "posts".* FROM "recent" AS "posts" WHERE "posts"."published" = TRUE LIMIT $1',
      params: [20],
    });
    expect(await ids(query)).toEqual([12]);
  });

  test('a FROM subquery gives its alias to the columns', async () => {
    const query = db.post
      .query()
      .fromSubquery('SELECT * FROM posts WHERE published = true', [], 'pub')
      .where(({ post }) => post.title.contains('guide'));
    expect(query.toSQL().sql).toBe(
      'SELECT "pub".* FROM (SELECT * FROM posts WHERE published = true) AS "pub" WHERE "pub"."title" ILIKE $1',
    );
    expect(await ids(query)).toEqual([10]);
  });

  test('groups can be counted', async () => {
    const repeated = db.post
      .query()
      .groupBy(({ post }) => [post.published])
      .having(() => count().gt(1));
    expect(await repeated.count().execute()).toEqual([{ count: '1' }]);
  });

  test('a condition stands alone in a policy', async () => {
    const using = db.user.condition(({ user: row }) =>
      exists(db.user.query().where(({ user }) => user.bossId.eq(row.id))),
    );
    expect(await adapter.query(`select id from users where ${using.toLiteralSQL()} order by 1`)).toEqual([
      { id: 1 },
      { id: 2 },
    ]);
  });
});

describe('values', () => {
  test('hand-written SQL is renumbered, but not its strings, names or comments', async () => {
    const query = db.post
      .query()
      .withCTE('a', 'select * from posts where id >= $1', [10])
      .fromSubquery(
        `select *, '$1' as "$2", $q$ $1 $q$ as x$1 from a where id <= $2 and id <> $1 and id < $2 + 1 -- $3`,
        [11, 12],
        'b',
      )
      .where(({ post }) => or(post.id.in([10, 11]), raw('title = $1', ['orphan'])))
      .orderBy(({ post }) => post.id, 'desc')
      .limit(5);
    expect(query.toSQL().params).toEqual([10, 12, 11, 10, 11, 'orphan', 5]);
    expect(await query.execute()).toMatchObject([{ id: 12, $2: '$1', x$1: ' $1 ' }, { id: 10 }]);
  });

  test('wildcards in contains are text, null is IS NULL, and an empty list matches nothing', async () => {
    expect(await ids(db.post.query().where(({ post }) => post.title.contains('%')))).toEqual([11]);
    expect(await ids(db.post.query().where(({ post }) => post.authorId.eq(null)))).toEqual([12]);
    expect(await ids(db.post.query().where(({ post }) => not(post.id.in([]))))).toEqual([10, 11, 12]);
  });

  test('a missing value is an error', () => {
    expect(() =>
      db.user
        .query()
        .where(({ user }) => user.id.eq(undefined as never))
        .toSQL(),
    ).toThrow(/undefined/);
    expect(() => raw('id = $2', [1]).toSQL()).toThrow(/\$2/);
    expect(() => db.user.query().limit(-1)).toThrow(/whole number/);
  });

  test('parameters and literals give back the same values at any depth', async () => {
    const text = fc.string({ unit: fc.constantFrom(...`a'"\\$1{},- é\n`) });
    const property = fc.asyncProperty(
      fc.array(fc.tuple(text, fc.integer()), { minLength: 1, maxLength: 4 }),
      async (levels) => {
        const query = levels.reduce(
          (inner, [word, number]) =>
            db.user
              .query()
              .fromSubquery(inner)
              .select(({ user }) => ({
                name: sql<string>`${user.name} || ${word}::text || (${[word]}::text[])[1] || (0 -${number}::bigint)`,
              })),
          db.user
            .query()
            .where(({ user }) => user.id.eq(1))
            .select(({ user }) => ({ name: user.name })),
        );
        const expected = [{ name: `Ada${levels.map(([word, number]) => `${word}${word}${0 - number}`).join('')}` }];
        expect(await query.execute()).toEqual(expected);
        expect(await adapter.query(query.toLiteralSQL())).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
