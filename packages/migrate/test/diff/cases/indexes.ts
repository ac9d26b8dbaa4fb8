import type { Case } from './case.js';

const partitioned = `create table p (k int not null, n int not null) partition by list (k);
  create table p1 partition of p for values in (1); create table p2 partition of p for values in (2);`;
const overOwnKey = 'alter table p1 add constraint own unique (k, n); create unique index i on p (k, n)';
const rows = 'insert into p values (1, 1), (2, 2)';
const kept = 'select * from p order by k';

export const indexCases: Case[] = [
  {
    name: 'keys on the same columns',
    before: '',
    after: `create table t (a int constraint once unique); alter table t add primary key (a); alter table t add constraint twice unique (a);
      ${partitioned} alter table p add unique (k); alter table p add unique (k)`,
  },
  {
    name: 'a second key on a partitioned table',
    both: `${partitioned} alter table p add unique (k)`,
    before: '',
    after: 'alter table p add unique (k)',
  },
  {
    name: 'an INCLUDE column of referenced keys is retyped',
    before: `create table t (id int, u int, x int, primary key (id) include (x), v text); create unique index i on t (u) include (x);
      create table c (t int references t, u int references t (u)); create view g as select id, v from t group by id`,
    after: `create table t (id int, u int, x bigint, primary key (id) include (x), v text); create unique index i on t (u) include (x);
      create table c (t int references t, u int references t (u)); create view g as select id, v from t group by id`,
    rows: 'insert into t values (1, 1, 1); insert into c values (1, 1)',
    kept: 'select * from c',
  },
  { name: "a parent's index over a partition's own key, from nothing", before: '', after: partitioned + overOwnKey },
  { name: "a parent's index over a partition's own key", both: partitioned, before: '', after: overOwnKey, rows, kept },
  {
    name: "a parent's index goes, and the partition's key stays",
    both: partitioned,
    before: overOwnKey,
    after: 'alter table p1 add constraint own unique (k, n)',
  },
  {
    name: "a parent's index becomes a key",
    both: partitioned,
    before: overOwnKey,
    after: 'alter table p add constraint i unique (k, n)',
    rows,
    kept,
  },
  {
    name: 'partitioned indexes that some partitions lack, from nothing',
    before: '',
    after: `${partitioned} create index i on only p (n); create index i1 on p1 (n); alter index i attach partition i1;
      alter table only p add primary key (k)`,
  },
  {
    name: 'a partitioned index loses a member',
    both: partitioned,
    before: 'create index i on p (n); alter table p add primary key (k)',
    after: 'create index i on only p (n); create index p1_n_idx on p1 (n); alter table only p add primary key (k)',
  },
  {
    name: 'partitioned tables that refer to each other and themselves',
    before: '',
    after: `create table a (id int primary key, b int, a int references a) partition by hash (id); create table b (id int primary key, a int references a) partition by hash (id);
      create table a0 partition of a for values with (modulus 1, remainder 0);
      create table b0 partition of b for values with (modulus 1, remainder 0) partition by hash (id);
      create table b00 partition of b0 for values with (modulus 1, remainder 0); alter table a add foreign key (b) references b`,
  },
  {
    name: 'a partition and a plain table that refer to each other',
    both: 'create table p (id int primary key, t int) partition by list (id)',
    before: '',
    after: `create table p1 partition of p for values in (1); create table t (id int primary key, p int references p, p1 int references p1);
      alter table p1 add foreign key (t) references t; alter table p add foreign key (t) references t`,
  },
];
