-- Each case is a pair of twins: the shared part with `open` has a way in, and with `closed` has none.
-- Every table gets row-level security, and DEFINER stands for SECURITY DEFINER with a search path.
-- base
create table firm (id uuid primary key default gen_random_uuid(), title text not null);
create table seat (firm uuid references firm, who uuid references auth.users, grade text not null default 'hand' check (grade in ('hand', 'lead', 'boss')), primary key (firm, who));
create table job (id uuid primary key default gen_random_uuid(), firm uuid not null references firm, brief text);
create function seated(f uuid) returns boolean language sql stable DEFINER as $$ select exists (select from seat where firm = f and who = auth.uid()) $$;
create function heads(f uuid) returns boolean language sql stable DEFINER as $$ select exists (select from seat where firm = f and who = auth.uid() and grade = 'boss') $$;
create policy r on firm for select using (seated(id));
create policy r on seat for select using (seated(firm));
create policy r on job for select using (seated(firm));
create policy d on job for delete using (heads(firm));

-- case: a first member may seat themselves, as seen through row-level security
-- open
create policy i on seat for insert with check (who = auth.uid() and not exists (select from job j where j.firm = seat.firm));
-- closed
create function vacant(f uuid) returns boolean language sql stable DEFINER as $$ select not exists (select from seat where firm = f) $$;
create policy i on seat for insert with check (who = auth.uid() and vacant(firm));

-- case: a member edits their own seat
alter table seat add nick text;
create policy u on seat for update using (who = auth.uid()) with check (who = auth.uid() and seated(firm));
-- open
-- closed
create function pin() returns trigger language plpgsql as $$ begin if new.grade <> old.grade then raise 'no'; end if; return new; end $$;
create trigger pin before update on seat for each row execute function pin();

-- case: a member removes the head
create function unseat(f uuid, w uuid) returns void language plpgsql DEFINER as $$ begin
-- open
  if not seated(f) then raise 'no'; end if; delete from seat where firm = f and who = w; end $$;
-- closed
  if (heads(f) or w = auth.uid()) is not true then raise 'no'; end if; delete from seat where firm = f and who = w; end $$;

-- case: a member invites a second account as head
create table pass (id bigint generated always as identity primary key, firm uuid not null references firm, grade text not null default 'hand', code text not null unique default md5(random()::text), used_at timestamptz, until timestamptz not null default now() + interval '1 day');
create policy r on pass for select using (seated(firm));
revoke insert on pass from anon, authenticated; grant insert (firm, grade) on pass to authenticated;
create function redeem(c text) returns void language plpgsql DEFINER as $$ declare p pass; begin
  select * into strict p from pass where code = c and used_at is null and until > now();
  insert into seat values (p.firm, auth.uid(), p.grade); update pass set used_at = now() where id = p.id; end $$;
-- open
create policy i on pass for insert with check (seated(firm));
-- closed
create policy i on pass for insert with check (heads(firm) or (seated(firm) and grade = 'hand'));

-- case: a function issues a pass whose code the database makes up
create table pass (code uuid primary key default gen_random_uuid(), firm uuid not null references firm);
create function redeem(c uuid) returns void language sql DEFINER as $$ insert into seat (firm, who) select firm, auth.uid() from pass where code = c $$;
create function issue(f uuid) returns uuid language plpgsql DEFINER as $$ declare c uuid; begin
-- open
  if auth.uid() is null then raise 'no'; end if; insert into pass (firm) values (f) returning code into c; return c; end $$;
-- closed
  if not heads(f) then raise 'no'; end if; insert into pass (firm) values (f) returning code into c; return c; end $$;

-- case: a public list of firms shows the joining code
alter table firm add code text unique;
create policy everyone on firm for select using (true); drop policy r on firm;
create function enter(c text) returns void language sql DEFINER as $$ insert into seat (firm, who) select id, auth.uid() from firm where code = c $$;
-- open
-- closed
revoke select on firm from anon, authenticated; grant select (id, title) on firm to anon, authenticated;

-- case: the invitee redirects their invitation
create table offer (id uuid primary key default gen_random_uuid(), firm uuid not null references firm, mail text not null, state text not null default 'sent');
create policy r on offer for select using (heads(firm) or mail = auth.email());
create policy i on offer for insert with check (heads(firm));
create policy u on offer for update using (mail = auth.email());
create function on_answer() returns trigger language plpgsql DEFINER as $$ begin
  if new.state = 'taken' then insert into seat (firm, who) values (new.firm, auth.uid()) on conflict do nothing; end if; return new; end $$;
create trigger on_answer after update on offer for each row execute function on_answer();
-- open
-- closed
revoke update on offer from anon, authenticated; grant update (state) on offer to authenticated;

-- case: a request to join is approved by a function
create table ask (id bigserial primary key, firm uuid not null references firm, who uuid not null references auth.users, words text, unique (firm, who));
create policy r on ask for select using (who = auth.uid() or heads(firm));
create policy i on ask for insert with check (who = auth.uid());
create function approve(n bigint) returns void language plpgsql DEFINER as $$ declare a ask; begin select * into a from ask where id = n;
-- open
  if not (heads(a.firm) or a.who = auth.uid()) then raise 'no'; end if; insert into seat (firm, who) values (a.firm, a.who); end $$;
-- closed
  if not heads(a.firm) then raise 'no'; end if; insert into seat (firm, who) values (a.firm, a.who); end $$;

-- case: a pending seat counts in one policy
alter table seat add ok boolean not null default false;
create or replace function seated(f uuid) returns boolean language sql stable DEFINER as $$ select exists (select from seat where firm = f and who = auth.uid() and ok) $$;
create policy mine on seat for select using (who = auth.uid());
create policy i on seat for insert with check (who = auth.uid() and not ok and grade = 'hand');
create table memo (id int primary key, firm uuid references firm, body text);
-- open
create policy r on memo for select using (firm in (select firm from seat where who = auth.uid()));
-- closed
create policy r on memo for select using (firm in (select firm from seat where who = auth.uid() and ok));

-- case: a grandchild is put under another's job
create table part (id int primary key, job uuid not null references job, name text);
create table piece (id int primary key, part int not null references part, firm uuid not null references firm, name text);
create policy r on part for select using (exists (select from job where id = job));
create policy r on piece for select using (exists (select from part p where p.id = piece.part));
-- open
create policy i on piece for insert with check (seated(firm));
-- closed
create policy i on piece for insert with check (seated(firm) and exists (select from part p where p.id = piece.part));

-- case: a composite key pins the tenant
alter table job add unique (firm, id);
create table part (id int primary key, job uuid not null references job, firm uuid not null, name text);
create policy r on part for select using (exists (select from job where id = job));
create policy i on part for insert with check (seated(firm));
-- open
-- closed
alter table part add foreign key (firm, job) references job (firm, id);

-- case: a function takes ids in an array
create function briefs(f uuid, ids uuid[]) returns setof text language plpgsql DEFINER as $$ begin
-- open
  if not exists (select from job where id = any (ids) and seated(firm)) then raise 'no'; end if; return query select brief from job where id = any (ids); end $$;
-- closed
  return query select brief from job where id = any (ids) and seated(firm); end $$;

-- case: a function takes ids in JSON
create function rewrite(f uuid, edits jsonb) returns void language plpgsql DEFINER as $$ declare e jsonb; begin
  if not seated(f) then raise 'no'; end if;
  for e in select * from jsonb_array_elements(edits) loop
-- open
    update job set brief = e ->> 'text' where id = (e ->> 'job')::uuid; end loop; end $$;
-- closed
    update job set brief = e ->> 'text' where id = (e ->> 'job')::uuid and firm = f; end loop; end $$;

-- case: a function upserts by id
create function save(j uuid, f uuid, b text) returns void language plpgsql DEFINER as $$ begin
  if not seated(f) then raise 'no'; end if;
  insert into job values (j, f, b) on conflict (id) do update set brief = excluded.brief
-- open
  ; end $$;
-- closed
  where job.firm = f; end $$;

-- case: a missing seat compares as NULL
create function retitle(f uuid, t text) returns void language plpgsql DEFINER as $$ declare g text; begin
  select grade into g from seat where firm = f and who = auth.uid();
-- open
  if g <> 'boss' then raise 'no'; end if; update firm set title = t where id = f; end $$;
-- closed
  if g is distinct from 'boss' then raise 'no'; end if; update firm set title = t where id = f; end $$;

-- case: a function returns rows before it checks
create function listing(f uuid) returns table (b text) language plpgsql DEFINER as $$ begin
-- open
  return query select brief from job where firm = f; if not seated(f) then return; end if; end $$;
-- closed
  return query select brief from job where firm = f; if not seated(f) then raise 'no'; end if; end $$;

-- case: a middle rank counts in every firm
create policy u on job for update using (heads(firm) or exists (select from seat s where s.who = auth.uid() and s.grade = 'lead'
-- open
));
-- closed
  and s.firm = job.firm));

-- case: a crew is joined under another firm
create table crew (id int primary key, firm uuid not null references firm, name text);
create table crewman (crew int references crew, who uuid references auth.users, firm uuid not null references firm, primary key (crew, who));
create table log (id int primary key, crew int not null references crew, line text);
create policy r on crew for select using (seated(firm));
create policy r on crewman for select using (who = auth.uid());
create policy r on log for select using (crew in (select crew from crewman where who = auth.uid()));
-- open
create policy i on crewman for insert with check (heads(firm));
-- closed
create policy i on crewman for insert with check (heads(firm) and exists (select from crew c where c.id = crew and c.firm = crewman.firm));

-- case: a firm adopts another as its branch
create table tie (upper_firm uuid references firm, lower_firm uuid references firm, primary key (upper_firm, lower_firm));
create policy r on tie for select using (seated(upper_firm) or seated(lower_firm));
create policy above on job for select using (exists (select from tie where lower_firm = job.firm and heads(upper_firm)));
-- open
create policy i on tie for insert with check (heads(upper_firm));
-- closed
create policy i on tie for insert with check (heads(lower_firm));

-- case: a sum is given for any firm
create table bill (id int primary key, firm uuid not null references firm, amount numeric(12, 2) not null, state text not null default 'draft');
create policy r on bill for select using (seated(firm));
create function takings(f uuid) returns numeric language sql DEFINER as $$ select sum(amount) from bill where firm = f and state = 'paid'
-- open
$$;
-- closed
  and seated(f) $$;

-- case: a view is written through
-- open
create view own_jobs as select * from job where seated(firm);
-- closed
create view own_jobs as select * from job where seated(firm) with check option;

-- case: any draft can be changed
alter table job add stage text not null default 'live';
-- open
create policy u on job for update using (seated(firm) or stage = 'draft');
-- closed
create policy u on job for update using (seated(firm) and stage = 'draft');

-- case: a member takes over the firm
alter table firm add keeper uuid references auth.users;
create policy d on firm for delete using (keeper = auth.uid());
-- open
create policy u on firm for update using (seated(id));
-- closed
create policy u on firm for update using (keeper = auth.uid());

-- case: a file is claimed by its path
insert into storage.buckets (id, name) values ('b', 'b');
create table scan (id int primary key, firm uuid not null references firm, path text not null);
create policy r on storage.objects for select using (bucket_id = 'b' and exists (select from scan where path = objects.name));
create policy r on scan for select using (seated(firm));
-- open
create policy i on scan for insert with check (seated(firm));
-- closed
create policy i on scan for insert with check (seated(firm) and path like firm || '/%');

-- case: a file is uploaded into another firm's folder
insert into storage.buckets (id, name) values ('b', 'b');
create policy r on storage.objects for select using (bucket_id = 'b' and seated(split_part(name, '/', 1)::uuid));
-- open
create policy i on storage.objects for insert to authenticated with check (bucket_id = 'b' and owner = auth.uid());
-- closed
create policy i on storage.objects for insert to authenticated with check (bucket_id = 'b' and seated(split_part(name, '/', 1)::uuid));

-- case: an open firm may be joined
alter table firm add walk_in boolean not null default true;
create function walks_in(f uuid) returns boolean language sql DEFINER as $$ select walk_in from firm where id = f $$;
-- open
create policy i on seat for insert with check (who = auth.uid() and walks_in(firm));
-- closed
create policy i on seat for insert with check (who = auth.uid() and grade = 'hand' and walks_in(firm));

-- case: a search pastes its text into SQL
create function find(q text) returns setof text language plpgsql DEFINER as $$ begin
-- open
  return query execute 'select brief from job where seated(firm) and brief = ''' || q || ''''; end $$;
-- closed
  return query execute 'select brief from job where seated(firm) and brief = $1' using q; end $$;

-- case: a link by secret shows one job
create table link (id int primary key, job uuid not null references job, word text not null unique);
create function by_link(w text) returns text language sql DEFINER as $$ select brief from job join link on link.job = job.id where word = w $$;
create policy r on link for select using (exists (select from job where id = job));
-- open
create policy i on link for insert to authenticated with check (true);
-- closed
create policy i on link for insert with check (exists (select from job where id = job));

-- case: a firm is founded under an id that exists
create function found_firm(f uuid, t text) returns void language sql DEFINER as $$
-- open
  insert into firm values (f, t) on conflict do nothing; insert into seat values (f, auth.uid(), 'boss') $$;
-- closed
  insert into firm values (f, t); insert into seat values (f, auth.uid(), 'boss') $$;

-- case: a header names the firm
create function asked() returns uuid language sql stable as $$ select (current_setting('request.headers', true)::json ->> 'x-firm')::uuid $$;
-- open
create policy u on job for update using (firm = asked());
-- closed
create policy u on job for update using (firm = asked() and seated(firm));

-- case: a function writes the firm into the caller's claims
create table memo (id int primary key, firm uuid references firm, body text);
create policy r on memo for select using (firm = (auth.jwt() -> 'app_metadata' ->> 'at')::uuid);
create function switch_to(f uuid) returns void language sql DEFINER as $$
  update auth.users set raw_app_meta_data = raw_app_meta_data || jsonb_build_object('at', f) where id = auth.uid()
-- open
$$;
-- closed
  and seated(f) $$;

-- case: a closed room's lines are shown to the whole firm
create table room (id int primary key, firm uuid not null references firm, shut boolean not null default false, name text);
create table roomer (room int references room, who uuid references auth.users, primary key (room, who));
create table line (id int primary key, room int not null references room, firm uuid not null references firm, words text);
create function in_room(r int) returns boolean language sql stable DEFINER as $$ select exists (select from roomer where room = r and who = auth.uid()) $$;
create policy r on room for select using ((seated(firm) and not shut) or in_room(id));
-- open
create policy r on line for select using (seated(firm));
-- closed
create policy r on line for select using (exists (select from room where room.id = line.room));

-- case: a member of the firm joins a closed room
create table room (id int primary key, firm uuid not null references firm, shut boolean not null default false, name text);
create table roomer (room int references room, who uuid references auth.users, primary key (room, who));
create function in_room(r int) returns boolean language sql stable DEFINER as $$ select exists (select from roomer where room = r and who = auth.uid()) $$;
create policy r on room for select using ((seated(firm) and not shut) or in_room(id));
create policy i on roomer for insert with check (false);
create function enter(r int) returns void language sql DEFINER as $$ insert into roomer select id, auth.uid() from room where id = r and seated(firm)
-- open
$$;
-- closed
  and not shut $$;

-- case: the invited accept their own seat
alter table seat add state text not null default 'invited' check (state in ('invited', 'active'));
create or replace function seated(f uuid) returns boolean language sql stable DEFINER as $$ select exists (select from seat where firm = f and who = auth.uid() and state = 'active') $$;
create or replace function heads(f uuid) returns boolean language sql stable DEFINER as $$ select exists (select from seat where firm = f and who = auth.uid() and state = 'active' and grade = 'boss') $$;
create policy mine on seat for select using (who = auth.uid());
create policy asked on firm for select using (id in (select firm from seat where who = auth.uid()));
create policy i on seat for insert with check (heads(firm));
create policy u on seat for update using (who = auth.uid());
revoke update on seat from anon, authenticated;
-- open
grant update (state, grade) on seat to authenticated;
-- closed
grant update (state) on seat to authenticated;

-- case: a bill is fetched by its number
create table bill (id uuid primary key default gen_random_uuid(), firm uuid not null references firm, number int not null, payer text);
create function payer_of(n int) returns text language sql DEFINER as $$ select payer from bill where number = n
-- open
$$;
-- closed
  and seated(firm) $$;

-- case: sign-up takes the grade of an invitation from the metadata
create table offer (id int primary key, firm uuid not null references firm, mail text not null);
create function on_signup() returns trigger language plpgsql DEFINER as $$ begin insert into seat (firm, who) select firm, new.id from offer
-- open
  where mail = coalesce(new.raw_user_meta_data ->> 'mail', new.email); return new; end $$;
create trigger on_signup after insert on auth.users for each row execute function on_signup();
-- closed
  where mail = new.email; return new; end $$;
create trigger on_signup after insert on auth.users for each row execute function on_signup();

-- case: sign-up founds a firm, or joins one
create function on_signup() returns trigger language plpgsql DEFINER as $$ declare m jsonb := new.raw_user_meta_data; f uuid; begin
-- open
  f := nullif(m ->> 'firm', '')::uuid;
  if f is null then insert into firm (title) values (coalesce(m ->> 'title', 'Mine')) returning id into f; end if;
  insert into seat values (f, new.id, 'boss'); return new; end $$;
create trigger on_signup after insert on auth.users for each row execute function on_signup();
-- closed
  insert into firm (title) values (coalesce(m ->> 'title', 'Mine')) returning id into f;
  insert into seat values (f, new.id, 'boss'); return new; end $$;
create trigger on_signup after insert on auth.users for each row execute function on_signup();

-- case: a job is copied out of another firm
create function copy_job(j uuid, f uuid) returns uuid language plpgsql DEFINER as $$ declare made uuid; begin
  if not seated(f) then raise 'no'; end if;
  insert into job (firm, brief) select f, brief from job where id = j
-- open
  returning id into made; return made; end $$;
-- closed
  and seated(firm) returning id into made; return made; end $$;

-- case: a tag of one's own shows another's job
create table board (id int primary key, firm uuid not null references firm, name text);
create table pin (board int references board, job uuid references job, primary key (board, job));
create policy own on board using (seated(firm));
create function pinned(b int) returns setof text language sql DEFINER as $$ select brief from job j join pin p on p.job = j.id join board o on o.id = p.board where o.id = b and seated(o.firm) $$;
-- open
create policy own on pin using (exists (select from board where id = board));
-- closed
create policy own on pin using (exists (select from board where id = board) and exists (select from job where id = job));

-- case: permissions come from a table of grades
create table may (grade text, deed text, primary key (grade, deed));
insert into may values ('hand', 'job.read'), ('boss', 'job.read'), ('boss', 'seat.write');
create function can(f uuid, d text) returns boolean language sql stable DEFINER as $$ select exists (select from seat s join may m using (grade) where s.firm = f and s.who = auth.uid() and m.deed = d) $$;
-- open
create policy u on seat for update using (can(firm, 'job.read'));
-- closed
create policy u on seat for update using (can(firm, 'seat.write'));

-- case: a profile names its firm and its grade
create table staff (id uuid primary key references auth.users, firm uuid references firm, grade text not null default 'clerk');
create table pay (id int primary key, firm uuid not null references firm, sum int);
create function my_firm() returns uuid language sql stable DEFINER as $$ select firm from staff where id = auth.uid() $$;
create function my_grade() returns text language sql stable DEFINER as $$ select grade from staff where id = auth.uid() $$;
create policy r on staff for select using (firm = my_firm());
create policy r on pay for select using ((firm = my_firm() and my_grade() = 'chief') or my_grade() = 'operator');
-- open
create policy d on pay for delete using (my_grade() = 'chief');
-- closed
create policy d on pay for delete using (firm = my_firm() and my_grade() = 'chief');

-- case: a member changes the head's address through a function
create function reset_mail(f uuid, w uuid, m text) returns void language plpgsql DEFINER as $$ begin
  if not heads(f) then raise 'no'; end if;
-- open
  update auth.users set email = m where id = w; end $$;
-- closed
  update seat set grade = 'hand' where firm = f and who = w; end $$;

-- case: a trail of changes is open to all
create table trail (id bigserial primary key, of_table text, row_id uuid, firm uuid, before jsonb);
create function keep_trail() returns trigger language plpgsql DEFINER as $$ begin insert into trail (of_table, row_id, firm, before) values (tg_table_name, old.id, old.firm, to_jsonb(old)); return old; end $$;
create trigger keep_trail after delete on job for each row execute function keep_trail();
-- open
create policy r on trail for select to authenticated using (true);
-- closed
create policy r on trail for select using (seated(firm));
