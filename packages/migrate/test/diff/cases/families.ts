import type { Case } from './case.js';

const touch = 'create function touch() returns trigger language plpgsql as $$ begin return new; end $$';
const parts = `create table p1 partition of p for values from (0) to (10);
  create table p2 partition of p for values from (10) to (20) partition by hash (k);
  create table p2a partition of p2 for values with (modulus 1, remainder 0);`;

export const familyCases: Case[] = [
  {
    name: 'a sub-partition comes while the root drops a check',
    both: 'create table p (k int) partition by list (k); create table p1 partition of p default partition by list (k)',
    before: 'alter table p add check (k > 0)',
    after: 'create table p11 partition of p1 default',
  },
  {
    name: 'a child joins its parent while both retype a column',
    before: 'create table h (v text); create table g (v text)',
    after: 'create table h (v varchar(9)); create table g (v varchar(9)) inherits (h)',
  },
  {
    name: 'a partitioned table from nothing',
    both: `${touch}; create table r (id int primary key)`,
    before: '',
    after: `create table p (k int, id serial, v text not null default 'v' check (v <> ''), r int references r, primary key (k, id)) partition by range (k); ${parts}
      create table pd partition of p (v default 'other', check (id > 0)) default; create index on p (v); create index own on p1 (r);
      create trigger t before update on p for each row execute function touch(); alter table p1 disable trigger t, enable row level security;
      create table c (k int, id int, foreign key (k, id) references p)`,
  },
  {
    name: 'changes that recurse into partitions',
    both: `${touch}; create table r (id int primary key)`,
    before: `create table p (k int, a int default 1, b text not null, gone int, constraint old check (a > 0)) partition by range (k); ${parts}
      create index by_b on p (b); create index by_gone on p (gone); create view v as select a from p1`,
    after: `create table p (k int, a bigint not null default 2, b text, added int not null default 0 references r, check (a < 99), primary key (k, a)) partition by range (k); ${parts}
      alter table p1 alter b set not null; create index by_b on p (b, a); create view v as select a from p1; create table c (k int, a bigint, foreign key (k, a) references p);
      create trigger t before update on p for each row execute function touch()`,
    rows: `insert into r values (0); insert into p values (1, 1, 'x'), (11, 2, 'y')`,
    kept: 'select k, a::int, b from p order by k',
  },
  {
    name: 'partitions come, go and move',
    both: 'create table r (id int primary key)',
    before: `create table p (k int primary key, v int references r check (v > 0)) partition by range (k); create index on p (v);
      create table a partition of p for values from (0) to (10); create table b partition of p for values from (10) to (20);
      create table leaves partition of p for values from (20) to (30); create table joins (k int not null, v int); create table gone partition of p for values from (40) to (50)`,
    after: `create table p (k int primary key, v int references r check (v > 0), w int) partition by range (k); create index on p (v); create index on p (w);
      create table a partition of p for values from (0) to (15); create table b partition of p for values from (15) to (20);
      create table leaves (k int not null, v int); create table joins partition of p for values from (20) to (30); create table fresh partition of p for values from (40) to (60)`,
    rows: 'insert into p values (1), (16)',
    kept: 'select k from p order by k',
  },
  {
    name: 'a partition of a referenced table goes',
    both: `create table p (k int primary key) partition by list (k); create table a partition of p for values in (1); create table c (k int references p)`,
    before: 'create table b partition of p for values in (2)',
    after: '',
  },
  {
    name: 'a parent goes and its partition stays',
    before:
      'create table p (k int primary key, v int check (v > 0)) partition by list (k); create index on p (v); create table a partition of p for values in (1)',
    after: 'create table a (k int primary key, v int)',
    rows: 'insert into p values (1, 2)',
    kept: 'select * from a',
  },
  {
    name: 'a table becomes partitioned',
    before: `create table p (k int primary key, n serial, i int generated always as identity, v text); create table c (k int references p); create view v as select k from p;
      alter table p enable row level security, force row level security; create policy mine on p using (k > 0); grant select on p to role_one`,
    after: `create table p (k int primary key, n serial, i int generated always as identity, v text) partition by range (k); ${parts} create table c (k int references p); create view v as select k from p;
      alter table p enable row level security, force row level security; create policy mine on p using (k > 0); grant select on p to role_one`,
    rows: `insert into p (k, v) values (1, 'x'), (11, 'y'); insert into c values (11)`,
    kept: 'select * from p order by k',
  },
  {
    name: 'the partition key changes',
    before: `create table p (a int, b int) partition by list (a); create table one partition of p for values in (1); create table two partition of p default; create index on p (a)`,
    after: `create table p (a int, b bigint) partition by range (b); create table one partition of p for values from (0) to (5); create table rest partition of p default; create index on p (a)`,
    rows: 'insert into p values (1, 7), (2, 1)',
    kept: 'select a, b::int from p order by a',
  },
  {
    name: 'inheritance from nothing',
    before: '',
    after: `create table a (x int not null default 1 check (x > 0), y int default 2, check (y > 0) no inherit); create table b (z text);
      create table c (own int, z text not null) inherits (a, b); create table d () inherits (c); alter table only d alter y set default 5; alter table d alter y set not null`,
  },
  {
    name: 'changes that recurse into heirs',
    before:
      'create table a (x int, gone int, n int not null, constraint old check (x > 0)); create table b (own int) inherits (a); create table c () inherits (b)',
    after: `create table a (x bigint not null, added int default 3, n int, constraint fresh check (x > 1)); create table b (own int) inherits (a); create table c () inherits (b);
      create table d () inherits (a)`,
    rows: 'insert into c values (2, 1, 1, 1)',
    kept: 'select x::int, n from a',
  },
  {
    name: 'a table joins and leaves a parent',
    both: 'create table a (x int not null constraint positive check (x > 0))',
    before: 'create table b (x int not null constraint positive check (x > 0), y int)',
    after: 'create table b (x int not null constraint positive check (x > 0), y int); alter table b inherit a',
  },
];
