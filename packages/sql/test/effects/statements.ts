const each = (prefix: string, rests: string) =>
  rests
    .trim()
    .split(/\n\s*/)
    .map((rest) => `${prefix} ${rest}`.trim());

const RANGE = 'alter table ev attach partition loose for values from (10) to (20)';
const PARTITIONED = `create table ev (id int not null, k int not null, v text) partition by range (k);
  create table ev1 partition of ev for values from (0) to (10); insert into ev values (1, 1, 'a');
  create table loose (like ev); insert into loose values (2, 15, 'b');`;
const LISTED = `create table ev (k text not null) partition by list (k);
  create table loose (like ev); insert into loose values ('a');`;

/** Each scene is a name, a set-up, and the statements to try on it one at a time. */
export const SCENES = [
  [
    'plain tables',
    `create table p (id int primary key, code varchar(10) unique);
    create table t (id int primary key, p_id int references p, code varchar(10) references p (code), a int, b text, n int not null, z int);
    create table u (id int, a int); create unique index u_id on u (id); create index t_a on t (a);
    insert into p values (1, 'a'); insert into t values (1, 1, 'a', 1, 'b', 1, 1); insert into u values (1, 1);
    alter table t add constraint later check (a > 0) not valid, add constraint z_fk foreign key (z) references p not valid;
    create domain plain as int; create domain positive as int check (value > 0); create domain drawn as float8 default random();
    create type mood as enum ('a'); create sequence s;
    create function pl() returns int language plpgsql as 'begin return 1; end';
    create function steady() returns int language plpgsql stable as 'begin return 1; end';
    create function inlined() returns int language sql as 'select 1';
    create function modern() returns int language sql return 1;
    create function atomic() returns int language sql begin atomic select 1; end;
    create function noisy() returns float8 language sql as 'select random()';
    create function fibbing() returns float8 language sql immutable as 'select random()';
    create function year() returns int language sql as 'select extract(year from now())::int';
    create function counted() returns bigint language sql as 'select count(*)';
    create function random_word() returns text language plpgsql immutable as $$begin return 'a'; end$$;
    create function over(int) returns int language plpgsql as 'begin return 1; end';
    create function over() returns int language plpgsql stable as 'begin return 1; end';
    create trigger quiet before update on t for each row execute function suppress_redundant_updates_trigger();
    create policy own on t using (true);`,
    [
      ...each(
        'alter table t add c',
        `int
        int not null default 1
        timestamptz default now()
        timestamptz default current_timestamp
        timestamptz default clock_timestamp()
        timestamptz default statement_timestamp()
        timestamptz default timezone('utc', now())
        uuid default gen_random_uuid()
        text default md5(random()::text)
        text default 'random()'
        bigint default nextval('s')
        bigint default txid_current()
        int default pl()
        int default steady()
        int default inlined()
        int default modern()
        int default atomic()
        int default year()
        int default over()
        int default over(1)
        bigint default counted()
        float8 default noisy()
        float8 default fibbing()
        text default random_word()
        serial
        int generated always as identity
        int generated always as (a * 2) stored
        plain
        positive
        positive[]
        drawn
        drawn default 1
        mood default 'a'
        int check (c > 0)
        int unique
        int references p
        int default 1 references p
        int default null references p`,
      ),
      ...each(
        'alter table t',
        `add if not exists a float8 default random()
        add c int, add foreign key (c) references p
        alter a set not null
        alter n set not null
        alter n drop not null
        alter a set default random()
        alter a set statistics 10
        alter b set storage external
        alter b set compression pglz
        alter n add generated always as identity
        alter b type text collate "C"
        alter b type varchar using b::varchar
        alter b type text using b
        alter b type text using lower(b)
        alter a type int using a + 0
        alter p_id type bigint
        alter p_id type int
        alter z type bigint
        alter code type text
        alter code type varchar(5)
        add check (a > 0)
        add check (a > 0) not valid
        add unique (a)
        add exclude (a with =)
        add foreign key (a) references p
        add foreign key (a) references p not valid
        add foreign key (a) references t
        validate constraint later
        validate constraint z_fk
        alter constraint z_fk deferrable
        drop constraint z_fk
        drop p_id
        drop b
        rename b to c
        rename to renamed
        rename constraint later to sooner
        set unlogged
        set logged
        set tablespace pg_default
        set access method heap
        set (fillfactor = 50)
        reset (fillfactor)
        set (user_catalog_table = true)
        cluster on t_a
        set without cluster
        enable row level security
        disable trigger quiet
        replica identity full
        owner to current_user`,
      ),
      ...each(
        '',
        `alter table p alter id type bigint
        alter table p alter code type text
        alter table p drop constraint p_pkey cascade
        alter table p drop code cascade
        alter table u add primary key using index u_id
        alter table u add unique using index u_id
        alter table u add primary key (a)
        create index on t (b)
        create index if not exists t_a on t (a)
        drop index t_a
        alter index t_a rename to t_b
        reindex table t
        reindex index t_a
        reindex table u
        cluster t using t_a
        analyze t
        truncate u
        truncate p cascade
        drop table t
        drop table p cascade
        lock t in share mode
        comment on table t is 'a'
        grant select on t to public
        create table c (id int references p)
        create table c (like t including all)
        create table c () inherits (t)
        create policy other on t using (true)
        alter policy own on t using (false)
        drop policy own on t
        drop policy if exists absent on t
        drop trigger quiet on t
        alter trigger quiet on t rename to calm
        create trigger other before update on t for each row execute function suppress_redundant_updates_trigger()
        alter type mood add value 'b'`,
      ),
    ],
  ],
  ...[
    'a is not null',
    'a is not null and b > 0',
    'a is not null or b > 0',
    'a > 0',
    'not (a is null)',
    'not (a is null or b is null)',
    't.a is not null',
    '"a" notnull',
    'b between 0 and 5 and a is not null',
    'a is distinct from null',
    '(a, b) is not null',
    'case when b > 0 and a is not null and b < 9 then true end',
  ].map((check) => [
    `check (${check})`,
    `create table t (a int, b int, check (${check})); insert into t values (1, 1);`,
    ['alter table t alter a set not null'],
  ]),
  [
    'partitions',
    `${PARTITIONED} create table p (id int primary key); insert into p values (1), (2);`,
    each(
      '',
      `${RANGE}
      alter table ev attach partition loose default
      alter table ev detach partition ev1
      create table ev2 partition of ev for values from (10) to (20)
      create index on ev (id)
      create index on only ev (id)
      alter table ev add c float8 default random()
      alter table ev add check (id > 0)
      alter table ev add unique (k)
      alter table ev add primary key (k)
      alter table ev add foreign key (id) references p
      alter table ev alter v set not null
      alter table ev alter id type bigint
      alter table ev rename v to w
      create trigger quiet before update on ev for each row execute function suppress_redundant_updates_trigger()
      truncate ev
      drop table ev1`,
    ),
  ],
  ...[
    'k >= 10 and k < 20',
    'k >= 12 and k < 18',
    'k >= 10 and k <= 20',
    'k between 10 and 19',
    'k between 10 and 20',
    'k >= 10',
    'k = 15',
    'k in (11, 15)',
    '10 <= k and 20 > k',
    'k <> 10 and k <> 20',
  ].map((check) => [
    `a range with check (${check})`,
    `${PARTITIONED} alter table loose add check (${check});`,
    [RANGE],
  ]),
  ...[
    "k = 'a'",
    "k in ('a', 'b')",
    "k in ('a', 'c')",
    "k <> 'b'",
    "k = any (array['a', 'b'])",
    "k = 'a' or k = 'b'",
  ].map((check) => [
    `a list with check (${check})`,
    `${LISTED} alter table loose add check (${check});`,
    ["alter table ev attach partition loose for values in ('a', 'b')"],
  ]),
  ...['', 'alter table rest add check (k >= 100);'].map((check) => [
    `a default partition ${check}`,
    `${PARTITIONED} create table rest partition of ev default; insert into ev values (3, 100); ${check}`,
    [RANGE, 'create table ev2 partition of ev for values from (10) to (20)', 'drop table ev1'],
  ]),
  [
    'a partition with an index of its own',
    `${PARTITIONED} create index on ev1 (id); create index on ev1 (v) where id > 0;`,
    each('create', `index on ev (id)\nunique index on ev (k)\nindex on ev (v)\nindex on ev using hash (id)`),
  ],
  [
    'heirs and domains',
    `create domain d as int; create table t (a int, b d); create table heir () inherits (t);
    insert into t values (1, 1); insert into heir values (1, 1);`,
    each(
      '',
      `alter table t add check (a > 0)
      alter table t add check (a > 0) no inherit
      alter table t alter a set not null
      alter table only t alter a set not null
      truncate only t
      truncate t
      alter table t add primary key (a)
      alter table t alter a type bigint
      create index on t (a)
      alter domain d add check (value > 0)
      alter domain d add check (value > 0) not valid
      alter domain d set not null
      alter domain d set default 1`,
    ),
  ],
];

export const SCENE_18 = [
  'PostgreSQL 18',
  `create table p (id int primary key); insert into p values (1);
  create table t (a int, b int, n int not null, f int, r int4range, s int4range, v int generated always as (a + 1),
    w int generated always as (a + 2) not null, constraint loose foreign key (f) references p not enforced,
    constraint firm foreign key (n) references p);
  insert into t values (1, 1, 1, 1, '[1,2)', '[1,2)'); alter table t add constraint later not null b not valid;`,
  each(
    'alter table t',
    `add x int generated always as (a * 2)
    add x int generated always as (a * 2) stored
    add x int generated always as (a * 2) virtual not null
    alter v set expression as (a + 3)
    alter w set expression as (a + 3)
    alter v type bigint
    add not null a
    add not null a not valid
    alter b set not null
    add x int, validate constraint later
    add x int, validate constraint t_n_not_null
    drop constraint t_n_not_null
    add check (a > 0) not enforced
    add foreign key (a) references p not enforced
    add x int default 1 references p not enforced
    alter constraint loose enforced
    alter constraint loose not enforced
    alter constraint firm not enforced
    add unique (r, s without overlaps)`,
  ),
];
