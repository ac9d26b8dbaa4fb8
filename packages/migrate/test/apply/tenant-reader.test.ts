import { introspect } from '@sbtools/postgres';
import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { TenantReader } from '../../src/apply/tracking/tenant-reader.js';
import { inSchemas } from '../../src/ledger/own-objects.js';

const tenant = (name: string) => `
  create schema ${name}; set search_path = ${name}, public; comment on schema ${name} is 'a tenant';
  grant usage on schema ${name} to public; alter default privileges in schema ${name} grant select on tables to public;
  create type mood as enum ('ok'); create type pair as (a int, m mood); create type span as range (subtype = int);
  create domain positive as int default 1 check (value > 0); create collation plain from "C"; create sequence free;
  create table t (id int generated always as identity primary key, n serial, m mood default 'ok', p positive, s public.size,
    name text collate plain unique, plan int references public.plans, twice int generated always as (n * 2) stored);
  comment on column t.m is 'how'; create index on t (lower(name)) where n > 0; create statistics st on n, p from t;
  alter table t enable row level security; create policy own on t using (public.allowed(n));
  create function f() returns trigger language plpgsql as 'begin return new; end';
  create function f(int) returns int language sql return $1; create aggregate total(int) (sfunc = int4pl, stype = int);
  create trigger touch before update on t for each row execute function f();
  create view v as select id, m from t; create rule nothing as on delete to v do instead nothing;
  create materialized view mv as table v; create unique index on mv (id);
  create table parts (id int primary key) partition by list (id); create table part partition of parts default;`;

it('reads one schema just as a whole introspection has it', async () => {
  const { adapter } = await createDatabase();
  await adapter.exec(`create type size as enum ('s'); create table plans (id int primary key);
    create function allowed(int) returns boolean language sql return true; ${tenant('a')} ${tenant('b')}`);
  const expected = inSchemas(await introspect(adapter, { profile: 'postgres' }), (schema) => schema === 'a');
  const { graph } = await (await TenantReader.open(adapter, 'postgres')).read(['a']);
  expect(graph.others).toHaveLength(3);
  expect(graph).toEqual(expected);
});
