import type { Case } from './case.js';

const generated = (a: string, b: string, c: string) => `create table t (n int, a int ${a}, b int ${b}, c int ${c})`;
const temporal = `create table room (id int, during daterange, primary key (id, during without overlaps));
  create table stay (room int, during daterange, foreign key (room, period during) references room (id, period during))`;

const cases: Case[] = [
  {
    name: 'virtual columns become stored, plain and redefined',
    before: generated(
      'generated always as (n + 1)',
      'generated always as (n + 2) not null',
      'generated always as (n + 3)',
    ),
    after: generated('generated always as (n + 1) stored', 'not null default 0', 'generated always as (3 + n)'),
    rows: 'insert into t (n) values (1)',
    kept: 'select a, b, c from t',
  },
  {
    name: 'a virtual column is redefined beside a check, and its source retyped',
    before:
      'create table t (n int check (n > 0), m int, a int generated always as (n + 1), b int generated always as (m))',
    after:
      'create table t (n int check (n > 0), m bigint, a int generated always as (1 + n), b int generated always as (m))',
    rows: 'insert into t values (1, 2)',
    kept: 'select a, b from t',
  },
  {
    name: 'NOT NULL constraints are named, validated and commented',
    before: `create table t (a int not null, b int, c int constraint old not null, d int, e int not null, f int);
      alter table t add not null b not valid`,
    after: `create table t (a int constraint a_set not null, b int not null, c int not null no inherit, d int, e int, f int constraint f_set not null);
      alter table t add constraint later not null d not valid, add not null e not valid; comment on constraint a_set on t is 'a'`,
    rows: 'insert into t values (1, 1, 1, null, 1, 1)',
    kept: 'select * from t',
  },
  {
    name: 'NOT NULL constraints in hierarchies, from nothing',
    before: '',
    after: `create table z (k int primary key, n int constraint n_set not null) partition by list (k); create table a partition of z for values in (1);
      create table b (k int not null, n int not null); alter table z attach partition b for values in (2);
      create table h (x int not null no inherit, y int not null, w int); alter table h add not null w not valid; create table g () inherits (h)`,
  },
  {
    name: "a parent's NOT NULL is renamed, validated and added",
    both: 'create table p (k int, n int, m int) partition by list (k); create table p1 partition of p default',
    before: 'alter table p add not null k, add not null n not valid',
    after: 'alter table p add constraint k_set not null k, add not null n, add constraint m_set not null m',
  },
  {
    name: 'a renamed column and table get the default NOT NULL names',
    before: 'create table t (a int not null, b int not null)',
    after: 'create table u (c int not null, b int constraint t_b_not_null not null)',
    renames: [
      { kind: 'table', schema: 'public', from: 't', to: 'u' },
      { kind: 'column', schema: 'public', parent: 't', from: 'a', to: 'c' },
    ],
  },
  {
    name: 'constraints stop being enforced',
    both: 'create table r (id int primary key)',
    before: 'create table t (a int check (a > 0), r int references r)',
    after:
      'create table t (a int check (a > 0) not enforced, r int references r not enforced); create table u (a int check (a > 0) no inherit not enforced)',
  },
  { name: 'temporal keys, from nothing', before: '', after: `create extension btree_gist; ${temporal}` },
  {
    name: 'keys become temporal',
    both: 'create extension btree_gist',
    before: temporal.replaceAll(/period | without overlaps/g, ''),
    after: temporal,
    rows: "insert into room values (1, '[2030-01-01,2030-02-01)'); insert into stay select * from room",
    kept: 'select * from stay',
  },
  {
    name: 'a publication publishes generated columns',
    before: 'create publication p',
    after: 'create publication p with (publish_generated_columns = stored)',
  },
];

export const postgres18Cases: Case[] = cases.map((each) => ({ ...each, since: 18 }));
