-- Statements that real histories often have and the example lacks. The build gates them, to compile the code they need.
alter default privileges for role postgres in schema public grant all on tables to anon;
create type mood as enum ('calm', 'cross');
create sequence counter start with 1 increment by 1 cache 1;
create table notes (id bigint generated always as identity, author uuid, mood mood, body text, tags text[]);
alter table only notes add constraint notes_pkey primary key (id);
alter sequence counter owned by notes.id;
alter table notes rename constraint notes_pkey to notes_key;
alter table notes drop column if exists tags;
comment on column notes.body is 'As typed.';
create view busy as
  with counted as (select author, count(*) as total from notes group by author)
  select c.author, case when total > 9 then 'yes' end as busy, coalesce(total + 1, 0) from counted c union all select null, '', 0;
insert into notes (author, body) select id, 'Hello' from auth.users on conflict (id) do update set body = excluded.body;

create function tidy(owner_id uuid, keep int default 5) returns table (id bigint) language plpgsql security definer as $$
declare
  note record;
  claims jsonb := current_setting('request.headers', true)::jsonb;
begin
  if auth.uid() is null or claims ->> 'key' = any (array['a', 'b']) then raise exception 'No'; end if;
  for note in select * from notes where author = owner_id order by 1 limit keep loop
    continue when note.body like '%keep%';
    case note.mood when 'calm' then update notes set body = trim(body) where notes.id = note.id; else null; end case;
  end loop;
  return query select n.id from notes n join busy b using (author) where n.author in (select owner_id);
exception when others then return;
end $$;
alter function public.tidy(uuid, int) owner to postgres;
alter function public.tidy(uuid, int) set search_path = '';
drop policy if exists "Old one" on notes;

do $$
declare
  found_one record;
  name text;
begin
  for found_one in
    select c.relname, n.nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where n.nspname = 'public' and c.relkind in ('r') and c.relname like 'note%' order by 1
  loop
    execute format('alter table %I.%I enable row level security', found_one.nspname, found_one.relname);
  end loop;
  foreach name in array array['anon'] loop
    execute 'revoke all on notes from ' || quote_ident(name);
  end loop;
  if not exists (select 1 from pg_constraint where conname = 'x' and conrelid = 'notes'::regclass)
    and exists (select from pg_proc where proname = 'tidy') and exists (select from pg_type where typname = 'mood')
    and to_regclass('public.notes') is not null and has_table_privilege('anon', 'notes', 'select') = false then
    alter table notes disable trigger all;
    perform tidy(null);
  end if;
end $$;
