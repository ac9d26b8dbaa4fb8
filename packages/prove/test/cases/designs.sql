-- More twins, as in tenants.sql. Each closed one is a sound design that resembles a mistake.
-- base
create table club (id uuid primary key default gen_random_uuid(), name text not null, billing text, founder uuid references auth.users default auth.uid());
create table fellow (id uuid primary key default gen_random_uuid(), club uuid not null references club on delete cascade, who uuid not null references auth.users, rank text not null default 'new', unique (club, who));
create table paper (id uuid primary key default gen_random_uuid(), club uuid not null references club on delete cascade, body text);
create function rank_in(c uuid) returns text language sql stable DEFINER as $$ select rank from fellow where club = c and who = auth.uid() $$;
create policy r on club for select using (rank_in(id) is not null or founder = auth.uid());
create policy i on club for insert with check (founder = auth.uid());
create policy r on fellow for select using (rank_in(club) is not null);
create policy m on fellow using (rank_in(club) in ('chair', 'clerk'));
create policy a on paper using (rank_in(club) is not null);
create function founded() returns trigger language plpgsql DEFINER as $$ begin insert into fellow (club, who, rank) values (new.id, auth.uid(), 'chair'); return new; end $$;
create trigger founded after insert on club for each row execute function founded();

-- case: members edit the club, whose founder has no further power
create policy u on club for update using (rank_in(id) is not null);
-- open
create policy d on club for delete using (founder = auth.uid());
-- closed

-- case: a paper is shown by a token that is not declared unique
alter table paper add token uuid default gen_random_uuid();
-- open
create function show(t uuid) returns text language sql DEFINER as $$ select body from paper where token = t or id = t $$;
-- closed
create function show(t uuid) returns text language sql DEFINER as $$ select body from paper where token = t $$;

-- case: a token comes in a header
alter table paper add token uuid unique default gen_random_uuid();
-- open
create policy link on paper for select using (token::text = coalesce(current_setting('request.headers', true)::json ->> 'x-token', token::text));
-- closed
create policy link on paper for select using (token::text = current_setting('request.headers', true)::json ->> 'x-token');

-- case: clubs are listed by name
-- open
create view clubs as select id, name, billing from club;
revoke insert, update, delete on clubs from anon, authenticated;
-- closed
create view clubs as select id, name from club;
revoke insert, update, delete on clubs from anon, authenticated;

-- case: a public slot is booked
create table slot (id int primary key, host uuid not null references auth.users, guest uuid references auth.users, state text not null default 'free', place text);
create policy r on slot for select using (true);
create policy own on slot using (host = auth.uid());
create function book(s int) returns void language sql DEFINER as $$
-- open
  update slot set guest = auth.uid(), state = 'taken', host = auth.uid() where id = s and guest is null and auth.uid() is not null $$;
-- closed
  update slot set guest = auth.uid(), state = 'taken' where id = s and guest is null and auth.uid() is not null $$;

-- case: a member leads the panel that they start
create table panel (id uuid primary key default gen_random_uuid(), club uuid not null references club, topic text);
create table panelist (panel uuid references panel, club uuid not null references club, who uuid references auth.users, leads boolean not null default false, primary key (panel, who));
create policy r on panel for select using (rank_in(club) is not null);
create policy r on panelist for select using (rank_in(club) is not null);
create policy u on panel for update using (exists (select from panelist p where p.panel = panel.id and who = auth.uid() and leads)) with check (rank_in(club) is not null);
create function start_panel(c uuid, t text) returns void language plpgsql DEFINER as $$ declare p uuid; begin
  if rank_in(c) is null then raise 'no'; end if;
  insert into panel (club, topic) values (c, t) returning id into p; insert into panelist values (p, c, auth.uid(), true); end $$;
-- open
create policy u on panelist for update using (who = auth.uid() and rank_in(club) is not null);
-- closed

-- case: a request to join waits in a table of its own
create type verdict as enum ('waiting', 'granted', 'refused');
create table plea (id uuid primary key default gen_random_uuid(), club uuid not null references club, who uuid not null references auth.users, verdict verdict not null default 'waiting', words text);
create policy r on plea for select using (who = auth.uid() or rank_in(club) = 'chair');
create policy u on plea for update using (rank_in(club) = 'chair');
create function granted() returns trigger language plpgsql DEFINER as $$ begin
  if new.verdict = 'granted' then insert into fellow (club, who) values (new.club, new.who) on conflict do nothing; end if; return new; end $$;
create trigger granted after insert or update on plea for each row execute function granted();
-- open
create policy i on plea for insert with check (who = auth.uid());
-- closed
create policy i on plea for insert with check (who = auth.uid() and verdict = 'waiting');

-- case: a user chooses which of their clubs is current
create table me (id uuid primary key references auth.users, current uuid references club);
create table memo (id int primary key, club uuid not null references club, body text);
create policy r on me for select using (id = auth.uid());
create policy r on memo for select using (club = (select current from me where id = auth.uid()));
-- open
create policy u on me for update using (id = auth.uid());
-- closed
create policy u on me for update using (id = auth.uid()) with check (id = auth.uid() and rank_in(current) is not null);

-- case: a public form takes answers from anyone
create table form (id int primary key, club uuid not null references club, live boolean not null default false, title text);
create table answer (id serial primary key, form int not null references form, words text);
create policy r on form for select using (live or rank_in(club) is not null);
create policy i on answer for insert with check (exists (select from form where form.id = answer.form and live));
-- open
create policy r on answer for select to authenticated using (true);
-- closed
create policy r on answer for select using (exists (select from form where form.id = answer.form and rank_in(club) is not null));

-- case: a folder is put under another club's
create table folder (id uuid primary key default gen_random_uuid(), club uuid not null references club, parent uuid references folder, name text);
create policy a on folder using (rank_in(club) is not null);
create function trail(f uuid) returns setof text language sql DEFINER as $$
  with recursive up as (select * from folder where id = f and rank_in(club) is not null union select p.* from folder p join up on up.parent = p.id
-- open
  ) select name from up $$;
-- closed
  and p.club = up.club) select name from up $$;

-- case: a trigger stamps the club
create table note (id serial primary key, paper uuid not null references paper, club uuid not null references club, words text);
create policy a on note using (rank_in(club) is not null);
create function stamp() returns trigger language plpgsql DEFINER as $$ begin new.club := (select club from paper where id = new.paper); return new; end $$;
create function notes_on(p uuid) returns setof text language sql DEFINER as $$ select words from note n join paper on paper.id = n.paper where paper.id = p and rank_in(paper.club) is not null $$;
-- open
drop policy a on note; create policy r on note for select using (rank_in(club) is not null); create policy i on note for insert to authenticated with check (true);
create trigger stamp before insert on note for each row execute function stamp();
-- closed
create trigger stamp before insert or update on note for each row execute function stamp();

-- case: a message marks its reader as having mail
create table box (who uuid primary key references auth.users, unread boolean not null default false, motto text);
create table post (id serial primary key, sender uuid not null references auth.users, reader uuid not null references auth.users, words text);
create policy own on box using (who = auth.uid());
create policy r on post for select using (auth.uid() in (sender, reader));
create policy i on post for insert with check (sender = auth.uid());
create function posted() returns trigger language plpgsql DEFINER as $$ begin
-- open
  update box set motto = new.words where who = new.reader; return new; end $$;
create trigger posted after insert on post for each row execute function posted();
-- closed
  update box set unread = true where who = new.reader; return new; end $$;
create trigger posted after insert on post for each row execute function posted();
