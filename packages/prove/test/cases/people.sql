-- More twins, as in tenants.sql, on schemas whose rows belong to people.
-- base
create table card (id uuid primary key references auth.users, shown text, tier text not null default 'plain');
create table diary (id bigint generated always as identity primary key, by uuid not null references card, entry text);
create policy r on card for select using (id = auth.uid());
create policy own on diary using (by = auth.uid());
create function tier() returns text language sql stable DEFINER as $$ select tier from card where id = auth.uid() $$;

-- case: a card is made with any tier
create policy desk on diary for select using (tier() = 'desk');
-- open
create policy i on card for insert with check (id = auth.uid());
-- closed
create policy i on card for insert with check (id = auth.uid() and tier = 'plain');

-- case: a card is deleted and made again
create function on_signup() returns trigger language plpgsql DEFINER as $$ begin insert into card (id) values (new.id); return new; end $$;
create trigger on_signup after insert on auth.users for each row execute function on_signup();
create policy desk on diary for select using (tier() = 'desk');
create policy i on card for insert with check (id = auth.uid());
-- open
create policy d on card for delete using (id = auth.uid());
-- closed

-- case: a list of overseers takes anyone
create table overseer (who uuid primary key references auth.users);
create table wage (id int primary key, pay int);
create policy r on overseer for select using (who = auth.uid());
create policy r on wage for select using (exists (select from overseer where who = auth.uid()));
create policy desk on diary for select using (exists (select from overseer where who = auth.uid()));
-- open
create policy i on overseer for insert with check (who = auth.uid());
-- closed

-- case: a role is taken from a list
create table hat (id int primary key, name text unique);
insert into hat values (1, 'chief'), (2, 'guest');
create table wears (who uuid references auth.users, hat int references hat, primary key (who, hat));
create function wearing(n text) returns boolean language sql stable DEFINER as $$ select exists (select from wears w join hat h on h.id = w.hat where who = auth.uid() and h.name = n) $$;
create policy r on hat for select using (true);
create policy desk on diary for select using (wearing('chief'));
-- open
create policy i on wears for insert with check (who = auth.uid());
-- closed
create policy i on wears for insert with check (wearing('chief'));

-- case: a power sits in JSON
alter table card add prefs jsonb not null default '{}';
create policy desk on diary for select using ((select (prefs ->> 'may')::boolean from card where id = auth.uid()));
create policy u on card for update using (id = auth.uid());
-- open
-- closed
revoke update on card from anon, authenticated; grant update (shown) on card to authenticated;

-- case: a power sits in an array
alter table card add hats text[] not null default '{}';
create policy desk on diary for select using (exists (select from card where id = auth.uid() and 'desk' = any (hats)));
-- open
create policy u on card for update using (id = auth.uid());
-- closed
create policy u on card for update using (id = auth.uid()) with check (id = auth.uid() and hats = '{}');

-- case: a guard asks for current_user in a definer
create policy desk on diary for select using (tier() = 'desk');
create policy u on card for update using (id = auth.uid());
create function guard() returns trigger language plpgsql as $$ begin if current_user = 'authenticated' then new.tier := old.tier; end if; return new; end $$;
create trigger guard before update on card for each row execute function guard();
-- open
alter function guard() security definer;
-- closed

-- case: a guard asks for session_user
create policy desk on diary for select using (tier() = 'desk');
create policy u on card for update using (id = auth.uid());
create function guard() returns trigger language plpgsql DEFINER as $$ begin
-- open
  if session_user = 'authenticated' then new.tier := old.tier; end if; return new; end $$;
create trigger guard before update on card for each row execute function guard();
-- closed
  if session_user <> 'postgres' then new.tier := old.tier; end if; return new; end $$;
create trigger guard before update on card for each row execute function guard();

-- case: the asker answers their own request
create type answer as enum ('asked', 'yes', 'no');
create table bond (id serial primary key, asker uuid not null references card, asked uuid not null references card, answer answer not null default 'asked', unique (asker, asked), check (asker <> asked));
create policy r on bond for select using (auth.uid() in (asker, asked));
create policy i on bond for insert with check (asker = auth.uid() and answer = 'asked');
create policy friend on diary for select using (exists (select from bond where answer = 'yes' and ((asker = auth.uid() and asked = by) or (asked = auth.uid() and asker = by))));
revoke update on bond from anon, authenticated; grant update (answer) on bond to authenticated;
-- open
create policy u on bond for update using (auth.uid() in (asker, asked));
-- closed
create policy u on bond for update using (asked = auth.uid());

-- case: a booking opens the diary
create table visit (id serial primary key, helper uuid not null references card, client uuid not null references card, at timestamptz not null, remark text);
create policy r on visit for select using (auth.uid() in (helper, client));
create policy helper on diary for select using (by in (select client from visit where helper = auth.uid()));
-- open
create policy i on visit for insert with check (auth.uid() in (helper, client));
-- closed
create policy i on visit for insert with check (client = auth.uid());

-- case: a talk is joined by anyone
create table talk (id uuid primary key default gen_random_uuid(), opener uuid not null default auth.uid());
create table talker (talk uuid references talk, who uuid references card, primary key (talk, who));
create table line (id bigserial primary key, talk uuid not null references talk, who uuid not null references card, words text not null);
create function talks(t uuid) returns boolean language sql stable DEFINER as $$ select exists (select from talker where talk = t and who = auth.uid()) $$;
create policy r on talk for select using (talks(id) or opener = auth.uid());
create policy i on talk for insert with check (opener = auth.uid());
create policy r on talker for select using (talks(talk));
create policy r on line for select using (talks(talk));
create policy i on line for insert with check (talks(talk) and who = auth.uid());
create policy peers on card for select using (exists (select from talker where who = card.id));
-- open
create policy i on talker for insert with check (who = auth.uid() or talks(talk));
-- closed
create policy i on talker for insert with check (talks(talk) or exists (select from talk t where t.id = talker.talk and opener = auth.uid()));

-- case: published entries take remarks, likes and notices
alter table diary add out boolean not null default true, add likes int not null default 0;
create policy out on diary for select using (out);
create table remark (id serial primary key, entry bigint not null references diary, by uuid not null references card, words text);
create table notice (id serial primary key, who uuid not null references card, words text);
create policy r on notice for select using (who = auth.uid());
create policy r on remark for select using (exists (select from diary d where d.id = remark.entry));
create function noted() returns trigger language plpgsql DEFINER as $$ begin
  update diary set likes = likes + 1 where id = new.entry; insert into notice (who, words) select by, new.words from diary where id = new.entry; return new; end $$;
create trigger noted after insert on remark for each row execute function noted();
-- open
create policy i on remark for insert to authenticated with check (exists (select from diary d where d.id = remark.entry));
-- closed
create policy i on remark for insert with check (by = auth.uid() and exists (select from diary d where d.id = remark.entry));

-- case: a shop sells in public
create table shop (id int primary key, keeper uuid not null references card, name text);
create table ware (id int primary key, shop int not null references shop, name text, stock int not null default 0);
create table sale (id serial primary key, ware int not null references ware, buyer uuid not null references card, address text);
create policy r on shop for select using (true);
create policy r on ware for select using (true);
create policy r on sale for select using (buyer = auth.uid() or exists (select from ware w join shop s on s.id = w.shop where w.id = ware and keeper = auth.uid()));
create policy i on sale for insert with check (buyer = auth.uid());
-- open
create policy u on ware for update using (exists (select from shop s where s.id = shop and keeper = auth.uid())) with check (true);
-- closed
create policy u on ware for update using (exists (select from shop s where s.id = shop and keeper = auth.uid()));

-- case: a directory shows addresses
-- open
create view folk as select c.id, shown, email from card c join auth.users u using (id);
revoke insert, update, delete on folk from anon, authenticated;
-- closed
alter table card add phone text;
create view folk as select id, shown from card;
revoke insert, update, delete on folk from anon, authenticated;

-- case: an address on the card is trusted
alter table card add mail text;
create table lent (entry bigint references diary, mail text, primary key (entry, mail));
create function lent_to_me(e bigint) returns boolean language sql stable DEFINER as $$
-- open
  select exists (select from lent where entry = e and mail = (select mail from card where id = auth.uid())) $$;
create policy lent on diary for select using (lent_to_me(id));
create policy u on card for update using (id = auth.uid());
-- closed
  select exists (select from lent where entry = e and lower(mail) = lower(auth.jwt() ->> 'email')) $$;
create policy lent on diary for select using (lent_to_me(id));
create policy u on card for update using (id = auth.uid());

-- case: a payment may be negative
create table purse (who uuid primary key references card, coins int not null default 0);
create policy r on purse for select using (who = auth.uid());
create function pay(payee uuid, n int) returns void language plpgsql DEFINER as $$ begin
  update purse set coins = coins - n where who = auth.uid() and coins >= n; if not found then raise 'too few'; end if;
-- open
  update purse set coins = coins + n where who = payee; end $$;
-- closed
  if n <= 0 then raise 'no'; end if; update purse set coins = coins + n where who = payee; end $$;

-- case: a visitor passes a test of the user id
create function entries(w uuid) returns setof diary language plpgsql DEFINER as $$ begin
-- open
  if w <> auth.uid() then raise 'no'; end if; return query select * from diary where by = w; end $$;
-- closed
  if w is distinct from auth.uid() then raise 'no'; end if; return query select * from diary where by = w; end $$;

-- case: a new user has no tier
create function everything() returns setof diary language plpgsql DEFINER as $$ begin
  if auth.uid() is null then raise 'no'; end if;
-- open
  if tier() <> 'desk' then raise 'no'; end if; return query select * from diary; end $$;
-- closed
  if coalesce(tier(), '') <> 'desk' then raise 'no'; end if; return query select * from diary; end $$;

-- case: banned users are kept out
create table banned (who uuid primary key references auth.users);
create function is_banned() returns boolean language sql stable DEFINER as $$ select exists (select from banned where who = auth.uid()) $$;
create policy fence on diary as restrictive using (not is_banned());
-- open
create policy d on diary for delete to authenticated using (true);
-- closed

-- case: shared entries are listed without their key
alter table diary add key uuid unique;
-- open
create policy shared on diary for select using (key is not null);
-- closed
create function by_key(k uuid) returns text language sql DEFINER as $$ select entry from diary where key = k $$;

-- case: readers are named in an array
alter table diary add readers uuid[] not null default '{}';
create policy reader on diary for select using (auth.uid() = any (readers));
create function let_read(e bigint, w uuid) returns void language sql DEFINER as $$ update diary set readers = readers || w where id = e
-- open
$$;
-- closed
  and by = auth.uid() $$;

-- case: a reader takes over an entry
create table lent (entry bigint references diary, who uuid references card, may text not null default 'see', primary key (entry, who));
create policy r on lent for select using (who = auth.uid());
create policy see on diary for select using (exists (select from lent where lent.entry = diary.id and who = auth.uid()));
create policy edit on diary for update using (exists (select from lent where lent.entry = diary.id and who = auth.uid() and may = 'edit'));
-- open
create policy u on lent for update using (who = auth.uid());
-- closed
create policy d on lent for delete using (who = auth.uid());

-- case: a public bucket lets anyone replace a picture
insert into storage.buckets (id, name, public) values ('faces', 'faces', true);
create policy r on storage.objects for select using (bucket_id = 'faces');
create policy i on storage.objects for insert to authenticated with check (bucket_id = 'faces');
-- open
create policy u on storage.objects for update to authenticated using (bucket_id = 'faces');
-- closed
create policy u on storage.objects for update to authenticated using (bucket_id = 'faces' and owner = auth.uid());

-- case: a secret of the vault is handed out
create function secret(n text) returns text language sql DEFINER as $$ select decrypted_secret from vault.decrypted_secrets where name = n $$;
-- open
-- closed
revoke execute on function secret from public, anon, authenticated;

-- case: users have ids of their own
create table person (id bigserial primary key, login uuid not null unique references auth.users, minder bigint references person);
create table chart (id bigserial primary key, person bigint not null references person, finding text);
create function me() returns bigint language sql stable DEFINER as $$ select id from person where login = auth.uid() $$;
create function minds(p bigint) returns boolean language sql stable DEFINER as $$ select exists (select from person where id = p and minder = me()) $$;
create policy r on person for select using (login = auth.uid());
create policy u on person for update using (login = auth.uid());
create policy r on chart for select using (person = me() or minds(person));
-- open
create function mind(p bigint) returns void language sql DEFINER as $$ update person set minder = me() where id = p $$;
-- closed
create function mind(p bigint) returns void language sql DEFINER as $$ update person set minder = p where id = me() $$;

-- case: a changed setting is copied to the card
create policy desk on diary for select using (tier() = 'desk');
create function sync() returns trigger language plpgsql DEFINER as $$ begin
-- open
  update card set tier = coalesce(new.raw_user_meta_data ->> 'tier', tier) where id = new.id; return new; end $$;
create trigger sync after update on auth.users for each row execute function sync();
-- closed
  update card set shown = new.raw_user_meta_data ->> 'shown' where id = new.id; return new; end $$;
create trigger sync after update on auth.users for each row execute function sync();

-- case: entries for followers go to anyone who follows
alter table diary add reach text not null default 'me' check (reach in ('me', 'circle', 'all'));
create table follow (fan uuid references card, idol uuid references card, ok boolean not null default false, primary key (fan, idol));
create policy r on follow for select using (auth.uid() in (fan, idol));
create policy circle on diary for select using (reach = 'all' or (reach = 'circle' and exists (select from follow where fan = auth.uid() and idol = by and ok)));
-- open
create policy i on follow for insert with check (fan = auth.uid());
-- closed
create policy i on follow for insert with check (fan = auth.uid() and not ok);

-- case: one accepted tie opens every diary
create table care (carer uuid references card, ward uuid references card, state text not null default 'asked', primary key (carer, ward));
create policy r on care for select using (auth.uid() in (carer, ward));
create policy carer on diary for select using (exists (select from care where carer = auth.uid() and state = 'agreed'
-- open
));
-- closed
  and ward = by));

-- case: one policy serves reading and writing published entries
alter table diary add out boolean not null default false;
-- open
create policy out on diary using (out or by = auth.uid());
-- closed
create policy out on diary for select using (out or by = auth.uid());

-- case: an address is looked up by its owner's id
create function address_of(w uuid) returns text language sql DEFINER as $$ select email from auth.users where id = w
-- open
$$;
-- closed
  and id = auth.uid() $$;

-- case: a course is entered without paying
create table course (id int primary key, name text, price int);
create table lesson (id int primary key, course int not null references course, script text);
create table entry (who uuid references card, course int references course, primary key (who, course));
create policy r on course for select using (true);
create policy r on entry for select using (who = auth.uid());
create policy r on lesson for select using (exists (select from entry e where e.course = lesson.course and who = auth.uid()));
-- open
create policy i on entry for insert with check (who = auth.uid());
-- closed

-- case: a letter is readdressed
create table letter (id serial primary key, sender uuid not null references card, reader uuid not null references card, words text, seen boolean not null default false);
create policy r on letter for select using (auth.uid() in (sender, reader));
create policy i on letter for insert with check (sender = auth.uid());
-- open
create function mark_seen(n int) returns letter language sql DEFINER as $$ update letter set seen = true where id = n returning * $$;
-- closed
create function mark_seen(n int) returns letter language sql DEFINER as $$ update letter set seen = true where id = n and reader = auth.uid() returning * $$;

-- case: an order names another's address
create table place (id serial primary key, who uuid not null references card, street text);
create table parcel (id serial primary key, who uuid not null references card, place int not null references place, label text);
create policy own on place using (who = auth.uid());
create policy own on parcel using (who = auth.uid());
create function fill() returns trigger language plpgsql as $$ begin new.label := (select street from place where id = new.place); return new; end $$;
create trigger fill before insert on parcel for each row execute function fill();
-- open
alter function fill() security definer;
-- closed

-- case: a key is checked by its hash
create table key (id uuid primary key default gen_random_uuid(), who uuid not null references card, hash text not null unique);
create function read_with(k text) returns setof text language sql DEFINER as $$ select entry from diary where by = (select who from key where hash = md5(k)) $$;
-- open
create function new_key(w uuid, k text) returns void language sql DEFINER as $$ insert into key (who, hash) values (w, md5(k)) $$;
-- closed
create function new_key(k text) returns void language sql DEFINER as $$ insert into key (who, hash) values (auth.uid(), md5(k)) $$;
