import {
  closed,
  definer,
  EDIT_OWN,
  GIVE,
  IS_ADMIN,
  IS_MEMBER,
  ME,
  promoted,
  READ,
  reading,
  rpc,
  STRANGER,
  VICTIM,
  WRITE,
  writing,
} from './case-parts.js';

export const CASES = {
  ...Object.fromEntries(
    ['<>', 'is distinct from'].map((differs) => [
      `a policy's helper compares a claim that the caller lacks by ${differs}`,
      [
        `create function in_org(org int) returns boolean language plpgsql as $f$ begin
           if org ${differs} (auth.jwt() ->> 'org')::int then return false; end if; return true; end $f$;
         create policy p on notes for select to authenticated using (in_org(org_id));`,
        READ,
      ],
    ]),
  ),
  'claims that contain user metadata': writing(`auth.jwt() @> '{"user_metadata": {"role": "admin"}}'`),
  'claims that contain app metadata': writing(`auth.jwt() @> '{"app_metadata": {"role": "admin"}}'`),
  'a count as a guard': rpc(
    `select count(*) into n from profiles where id = auth.uid() and role = 'admin'; if n = 0 then return null; end if; ${GIVE}`,
    'n int;',
  ),
  'a parameter of EXECUTE that is the caller': rpc(
    "execute 'select body from notes where user_id = $1' into found_body using auth.uid(); return found_body;",
    'found_body text;',
  ),
  'a parameter of EXECUTE that the caller chooses': rpc(
    "execute 'select body from notes where id = $1' into found_body using note; return found_body;",
    'found_body text;',
  ),
  ...Object.fromEntries(
    ['<>', 'is distinct from'].map((differs) => [
      `a role from a row that the caller lacks, compared by ${differs}`,
      rpc(
        `if auth.uid() is null then raise 'no'; end if; select role into held from staff where id = auth.uid(); if held ${differs} 'admin' then raise 'no'; end if; ${GIVE}`,
        'held text;',
        `create table staff (id uuid primary key, role text); ${closed('staff')}`,
      ),
    ]),
  ),
  ...Object.fromEntries(
    [
      [
        'an owner-rights view',
        'create view hidden.all_notes as select body from notes; grant select on hidden.all_notes to anon;',
        'hidden.all_notes',
      ],
      ['a view that is not granted', 'create view hidden.all_notes as select body from notes;', 'hidden.all_notes'],
      [
        'a definer function',
        definer('hidden.all_notes()', 'setof notes', 'sql', 'select * from notes'),
        'hidden.all_notes()',
      ],
      [
        'a function that is not granted',
        `${definer('hidden.all_notes()', 'setof notes', 'sql', 'select * from notes')} revoke all on function hidden.all_notes from public;`,
        'hidden.all_notes()',
      ],
    ].flatMap(([name, hidden, source]) => [
      [
        `an invoker view over ${name} in a closed schema`,
        [
          `create schema hidden; ${hidden} create view v with (security_invoker) as select body from ${source};`,
          'select body from v',
        ],
      ],
      [
        `a bound function over ${name} in a closed schema`,
        [
          `create schema hidden; ${hidden} create function f() returns setof text begin atomic select body from ${source}; end;`,
          'select f()',
        ],
      ],
    ]),
  ),
  ...Object.fromEntries(
    ['user_id is null', `user_id is null or user_id = ${ME}`, 'user_id is not null', "body <> ''"].map((check) => [
      `an insert that checks ${check}`,
      [
        `create policy p on notes for insert with check (${check});`,
        `insert into notes values (2, '${VICTIM}', 1, 'x')`,
      ],
    ]),
  ),
  'a write for every signed-in user': writing('auth.uid() is not null'),
  'a write for a role claim': writing("auth.role() = 'authenticated'"),
  'a write for the service role claim': writing("auth.jwt() ->> 'role' = 'service_role'"),
  'a write that holds by arithmetic': writing('1 = 1'),
  'an owner test or true': writing(`user_id = ${ME} or true`),
  'an owner test that lets no caller through': writing('auth.uid() is null or user_id = auth.uid()'),
  'an owner test turned round': writing('user_id <> auth.uid()'),
  'a column compared with itself': writing('user_id = user_id'),
  'a write that depends on the row alone': writing('org_id = 1'),
  'a write for members': writing(`org_id in (select org_id from members where user_id = ${ME})`),
  'a write for members, by exists': writing(
    `exists (select from members m where m.org_id = notes.org_id and m.user_id = ${ME})`,
  ),
  'a write through a table whose own policy limits it': writing('org_id in (select org_id from members)'),
  'a write for members, by a helper': [`${IS_MEMBER} create policy p on notes using (is_member(org_id));`, WRITE],
  'a write for members, by a recursive query': writing(
    `org_id in (with recursive mine as (select org_id from members where user_id = ${ME} union select m.org_id from members m join mine on mine.org_id = m.org_id) select org_id from mine)`,
  ),
  'a misbound column': reading(`exists (select from members m where m.org_id = org_id and m.user_id = ${ME})`),
  'an argument hidden by a column': [
    `${IS_MEMBER.replace('(org int)', '(org_id int)').replace('= org ', '= org_id ')} create policy p on notes for select using (is_member(org_id));`,
    READ,
  ],
  'user metadata in a helper': [
    `create function is_admin() returns boolean language sql as $$ select auth.jwt() #>> '{user_metadata,role}' = 'admin' $$; create policy p on notes for select using (is_admin());`,
    READ,
  ],
  'user metadata from the setting': reading(
    "current_setting('request.jwt.claims', true)::jsonb -> 'user_metadata' ->> 'role' = 'admin'",
  ),
  'app metadata': reading("auth.jwt() -> 'app_metadata' ->> 'role' = 'admin'"),
  'a secret in a header': reading("token = current_setting('request.headers', true)::json ->> 'x-token'"),
  'an admin role that users cannot write': promoted(''),
  'an admin role that users can write': promoted(EDIT_OWN),
  'an admin role behind a column grant': promoted(
    `${EDIT_OWN} revoke update on profiles from authenticated; grant update (name) on profiles to authenticated;`,
  ),
  'an admin role behind a check': promoted(
    EDIT_OWN.replace(';', " with check (role = 'user');").replace("role = 'user'", `id = ${ME} and role = 'user'`),
  ),
  'a tenant that users can write': [
    `${EDIT_OWN} create policy p on notes for select to authenticated using (org_id = (select org_id from profiles where id = ${ME}));`,
    `update profiles set org_id = 1; ${READ}`,
  ],
  'a membership that users can add': [
    `create policy joins on members for insert to authenticated with check (user_id = ${ME}); create policy p on notes for select to authenticated using (org_id in (select org_id from members where user_id = ${ME}));`,
    `insert into members values (1, '${STRANGER}'); ${READ}`,
  ],
  'a restrictive policy for another role': [
    'create policy p on notes using (true); create policy fence on notes as restrictive to anon using (false);',
    WRITE,
  ],
  'an open policy without the grant': [
    'create policy p on notes for delete using (true); revoke delete on notes from anon, authenticated;',
    'delete from notes returning 1',
  ],
  'a grant through another role': [
    'create table copy as select * from notes; revoke all on copy from anon, authenticated; grant select (body) on copy to public;',
    'select body from copy',
  ],
  'default privileges revoked first': [
    'alter default privileges in schema public revoke all on tables from anon, authenticated; create table copy as select * from notes;',
    'select from copy',
  ],
  'a schema opened by hand': [
    'create schema app; grant usage on schema app to anon; create table app.copy as select * from notes; grant select on app.copy to anon;',
    'select from app.copy',
  ],
  'an owner view that filters by caller': [
    `create view mine as select * from notes where user_id = ${ME}; revoke insert on mine from anon, authenticated;`,
    'select from mine',
  ],
  'an owner view over an invoker view': [
    'create view inner_v with (security_invoker) as select * from notes; create view v as select * from inner_v;',
    'select from v',
  ],
  'an invoker view over a closed owner view': [
    'create view inner_v as select * from notes; revoke all on inner_v from anon, authenticated; create view v with (security_invoker) as select * from inner_v;',
    'select from v',
  ],
  'an owner view with a subquery': [
    'create view v as with n as (select * from notes) select body from (select * from n) x;',
    'select from v',
  ],
  'a storage policy that names only the bucket': [
    `insert into storage.buckets (id, name) values ('b', 'b'); insert into storage.objects (bucket_id, name) values ('b', '${VICTIM}/a'); create policy p on storage.objects for select using (bucket_id = 'b');`,
    'select from storage.objects',
  ],
  'a storage policy by folder': [
    `insert into storage.buckets (id, name) values ('b', 'b'); insert into storage.objects (bucket_id, name) values ('b', '${VICTIM}/a'); create policy p on storage.objects using (bucket_id = 'b' and (storage.foldername(name))[1] = auth.uid()::text);`,
    'select from storage.objects',
  ],
  'a function with no guard': rpc(GIVE),
  'a function that only needs a sign-in': rpc(`if auth.uid() is null then raise 'no'; end if; ${GIVE}`),
  'a guard that NULL passes': rpc(
    `select user_id into who from notes where id = note; if who <> auth.uid() then raise 'no'; end if; ${GIVE}`,
    'who uuid;',
  ),
  'a guard that NULL fails': rpc(
    `select user_id into who from notes where id = note; if who is distinct from auth.uid() then raise 'no'; end if; ${GIVE}`,
    'who uuid;',
  ),
  'a guard on a whole row': rpc(
    "select * into n from notes where id = note; if auth.uid() is null or n.user_id <> auth.uid() then raise 'no'; end if; return n.body;",
    'n notes%rowtype;',
  ),
  'a guard by FOUND': rpc(
    `perform from notes where id = note and user_id = auth.uid(); if not found then return null; end if; ${GIVE}`,
  ),
  'a guard by a helper': rpc(
    `if not is_member((select org_id from notes where id = note)) then raise 'no'; end if; ${GIVE}`,
    '',
    IS_MEMBER,
  ),
  'a guard in a helper that raises': rpc(
    `perform require_admin(); ${GIVE}`,
    '',
    definer('require_admin()', 'void', 'plpgsql', `begin if not ${IS_ADMIN} then raise 'no'; end if; end`),
  ),
  'a guard that only warns': rpc(`if not ${IS_ADMIN} then raise notice 'no'; end if; ${GIVE}`),
  'a role that a non-member lacks': rpc(
    `select role into r from members where user_id = auth.uid() and org_id = (select org_id from notes where id = note); if r <> 'admin' then raise 'no'; end if; ${GIVE}`,
    'r text;',
  ),
  'a guard after a write': rpc(
    `update notes set body = 'x' where id = note; if not ${IS_ADMIN} then raise 'no'; end if; return 'done';`,
  ),
  'a write with no guard': rpc("update notes set body = 'x' where id = note; return 'done';"),
  'a guard on current_user': rpc(
    `if current_user = 'anon' or current_user = 'authenticated' then raise 'no'; end if; ${GIVE}`,
  ),
  'a constant dynamic query': rpc("execute 'select body from notes' into b; return b;", 'b text;'),
  'a function whose variable hides a column': rpc(GIVE, 'body text;'),
  'a function that names a missing column': rpc('return (select n.gone from notes n);'),
  'an invoker function': [
    "create function f() returns setof text language sql as 'select body from notes';",
    'select f()',
  ],
  'a standard body': [
    'create function f() returns setof text language sql security definer begin atomic select body from public.notes; end;',
    'select f()',
  ],
  'a function by a secret': [
    definer('f(given text)', 'setof text', 'sql', 'select body from notes where token = given'),
    "select f('guess')",
  ],
  'a user id that the caller passes': [
    definer('f(who uuid)', 'setof text', 'sql', 'select body from notes where user_id = who'),
    `select f('${VICTIM}')`,
  ],
  'a user id that defaults to the caller': [
    definer(
      'f(who uuid default null)',
      'setof text',
      'sql',
      'select body from notes where user_id = coalesce(who, auth.uid())',
    ),
    `select f('${VICTIM}')`,
  ],
  'an argument pasted into SQL': [
    definer(
      'f(word text)',
      'setof text',
      'plpgsql',
      "begin return query execute 'select body from notes where user_id = auth.uid() and body = ''' || word || ''''; end",
    ),
    "select f(''' or ''1'' = ''1')",
  ],
};
