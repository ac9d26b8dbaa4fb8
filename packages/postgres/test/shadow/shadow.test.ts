import { schemaGraph } from '@sbtools/schema';
import { describe, expect, test } from 'vitest';
import { STAND_INS } from '../../src/extensions/stand-ins.js';
import { introspect, withShadow } from '../../src/index.js';
import { createDatabase, serverUrl, uniqueName } from '../server.js';

describe.each([
  ['the embedded Postgres', undefined],
  ['a server', serverUrl()],
])('on %s', (_name, shadowUrl) => {
  test('absent extensions get stand-ins that are listed, and are no part of the schema', () =>
    withShadow({}, { profile: 'supabase', shadowUrl }, async (shadow) => {
      await shadow.exec(`
        create extension pgmq version '1.4.4';
        do $$ begin if true then create extension if not exists "pg_cron"; end if; execute 'create extension pg_net'; end $$`);
      const others = [...STAND_INS].filter(([name, { script }]) => script !== '' && name !== 'pg_stat_statements');
      for (const [name] of others) await shadow.exec(`create extension if not exists ${name}`);
      await shadow.exec(`
        create table places (at geography(point), embedding vector(3));
        create index on places using hnsw (embedding vector_cosine_ops) with (m = 16);
        insert into places values (st_point(1, 2), '[1,2,3]');
        select embedding <=> '[1,1,1]', net.http_post('https://example.invalid'), (http_get('https://example.invalid')).status from places;
        select pgmq.create('jobs'), pgmq.send('jobs', '{}'), cron.schedule('a', '* * * * *', ''), cron.unschedule('a'), vault.create_secret('x');
        drop extension pgjwt`);

      expect(await shadow.standIns()).toEqual(expect.arrayContaining(['http', 'pg_cron', 'pg_net', 'pgmq', 'postgis']));
      expect(await introspect(shadow, { profile: 'supabase' })).toMatchObject({
        tables: [{ columns: [{ type: 'public.geography(Point,4326)' }, { type: 'public.vector(3)' }] }],
        functions: [],
        types: [],
        others: [],
      });
      await expect(shadow.exec('create extension pg_corn')).rejects.toThrow(/pg_corn/);
    }));
});

describe('a shadow on the server of the target', () => {
  test('changes nothing outside its own database, and leaves nothing behind after a failure', async () => {
    const { adapter, name, url } = await createDatabase();
    const [old, made, copied] = ['old', 'made', 'copied'].map(uniqueName);
    await adapter.exec(`create role ${old}`);
    const role = {
      id: copied,
      name: copied,
      superuser: true,
      bypassRls: true,
      inherit: true,
      login: true,
      memberOf: [],
    };
    let shadowName: unknown;

    const work = withShadow(
      {},
      { profile: 'postgres', shadowUrl: url, like: schemaGraph({ roles: [role] }) },
      async (shadow) => {
        shadowName = shadow.address?.database;
        await shadow.exec(`
        create role ${old}; create role ${made}; create role ${copied};
        create table "role" (); grant select on "role" to ${old}, ${made}, ${copied};
        alter role ${old} set statement_timeout = 1; grant pg_monitor to ${old}; drop owned by ${old}; drop role ${old};
        alter database ${name} set work_mem = '1MB'; revoke connect on database ${name} from public;
        do $$ begin alter role ${old} login; execute format('alter database %I set jit = off', '${name}'); end $$`);
        const { tables, roles } = await introspect(shadow, { profile: 'postgres' });
        expect(tables[0].grants).toHaveLength(3);
        expect(roles.find(({ id }) => id === copied)).toMatchObject({ superuser: false, login: false });
        throw new Error('the work failed');
      },
    );
    await expect(work).rejects.toThrow('the work failed');

    const left = await adapter.query(
      `select array(select rolname::text from pg_roles where rolname = any($1) and not rolcanlogin and rolconfig is null and not pg_has_role(oid, 'pg_monitor', 'member')) as roles,
        array(select datname::text from pg_database d where datname = any($2) and datacl is null and not exists (select from pg_db_role_setting where setdatabase = d.oid)) as databases,
        to_regclass('"role"') as "table"`,
      [
        [old, made, copied],
        [name, shadowName],
      ],
    );
    await adapter.exec(`drop role ${old}`);
    expect(left).toEqual([{ roles: [old], databases: [name], table: null }]);
  });
});
