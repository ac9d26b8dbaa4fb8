import { definer, GIVE, IS_ADMIN, IS_MEMBER, ME, READ, rpc, STRANGER, WRITE, writing } from './case-parts.js';

const SHARED = `${IS_MEMBER} create policy p on notes for select to authenticated using (is_member(org_id));`;
const ADMINS = `create policy p on notes for select to authenticated using (${IS_ADMIN});`;
const REFUSE = "then raise exception 'no'; end if;";

/** The stranger names their own organization, and someone else's note. */
const inOwnOrg = (body) => [
  IS_MEMBER + definer('f(p_org_id int, note int)', 'text', 'plpgsql', `declare found_org int; begin ${body} end`),
  'select from f(2, 1) x where x is not null',
];
const joining = (body, declarations = '') => [
  SHARED + definer('f(org int)', 'void', 'plpgsql', `declare ${declarations} begin ${body} end`),
  `select f(1); ${READ}`,
];
const JOIN = "insert into members values (org, auth.uid(), 'member');";
const choosingRole = (body) => [
  ADMINS + definer('f(wanted text)', 'void', 'plpgsql', `begin ${body} end`),
  `select f('admin'); ${READ}`,
];
const signingUp = (role) => [
  `${ADMINS} delete from profiles;
   ${definer('welcome()', 'trigger', 'plpgsql', `begin insert into profiles (id, name, role) values (new.id, new.raw_user_meta_data ->> 'name', ${role}); return new; end`)}
   create trigger welcome after insert on auth.users for each row execute function welcome();
   insert into auth.users (id, raw_user_meta_data) values ('${STRANGER}', '{"role": "admin"}');`,
  READ,
];
/** Roles in a table of their own, filled after the profile. */
const signingUpWith = (before) => [
  `create type app_role as enum ('admin', 'user');
   create table user_roles (id serial primary key, user_id uuid, role app_role, unique (user_id, role));
   alter table user_roles enable row level security;
   create policy own on user_roles for select using (user_id = ${ME});
   ${definer('has_role(_user_id uuid, _role app_role)', 'boolean', 'sql', 'select exists (select 1 from user_roles where user_id = _user_id and role = _role)')}
   create policy p on notes for select to authenticated using (has_role(auth.uid(), 'admin'));
   delete from profiles;
   ${definer(
     'welcome()',
     'trigger',
     'plpgsql',
     `declare wanted app_role := coalesce((${ASKED})::app_role, 'user'); begin
        insert into profiles (id, name) values (new.id, new.raw_user_meta_data ->> 'name'); ${before}
        insert into user_roles (user_id, role) values (new.id, wanted) on conflict do nothing; return new; end`,
   )}
   create trigger welcome after insert on auth.users for each row execute function welcome();
   insert into auth.users (id, raw_user_meta_data) values ('${STRANGER}', '{"role": "admin"}');`,
  READ,
];
const ASKED = "new.raw_user_meta_data ->> 'role'";
const upsert = (conflict) =>
  rpc(
    `insert into notes (id, user_id, body) values (note, auth.uid(), 'x') ${conflict} returning body into v; return v;`,
    'v text;',
  );

export const TENANT_CASES = {
  'a member of any tenant': writing(`exists (select from members where user_id = ${ME})`),
  'a member of any tenant, counted': writing(`(select count(*) from members where user_id = ${ME}) > 0`),
  'an admin of any tenant': [
    `update members set role = 'admin'; ${writing(`exists (select from members where user_id = ${ME} and role = 'admin')`)[0]}`,
    WRITE,
  ],
  'a member of one named tenant': writing(`exists (select from members where user_id = ${ME} and org_id = 1)`),
  'a member of any tenant, and of this one': [
    `${IS_MEMBER} create policy p on notes using (exists (select from members where user_id = ${ME}) and is_member(org_id));`,
    "update notes set body = 'x' returning id",
  ],
  'a function for a member of any tenant': rpc(
    `if not exists (select from members where user_id = auth.uid()) ${REFUSE} ${GIVE}`,
  ),
  'one argument is checked and another is read by': inOwnOrg(`if not is_member(p_org_id) ${REFUSE} ${GIVE}`),
  'the same, with names that say nothing': [
    IS_MEMBER + definer('f(o int, note int)', 'text', 'plpgsql', `begin if not is_member(o) ${REFUSE} ${GIVE} end`),
    'select from f(2, 1) x where x is not null',
  ],
  'a membership that is not joined': rpc('return (select body from notes, members m where m.user_id = auth.uid());'),
  'a membership that is joined by USING': rpc(
    'return (select body from notes join members m using (org_id) where m.user_id = auth.uid());',
  ),
  'a membership that is joined naturally': rpc(
    'return (select body from notes natural join members m where m.user_id = auth.uid());',
  ),
  'the same, checked by FOUND': inOwnOrg(
    `perform from members where org_id = p_org_id and user_id = auth.uid(); if p_org_id is null or not found ${REFUSE} ${GIVE}`,
  ),
  'the checked argument limits the read': inOwnOrg(
    `if not is_member(p_org_id) ${REFUSE} return (select body from notes where id = note and org_id = p_org_id);`,
  ),
  'the row is compared with the checked argument': inOwnOrg(
    `if not is_member(p_org_id) ${REFUSE} select org_id into found_org from notes where id = note;
     if found_org is distinct from p_org_id ${REFUSE} ${GIVE}`,
  ),
  'the row is looked for in the checked tenant': inOwnOrg(
    `if not is_member(p_org_id) ${REFUSE} if not exists (select from notes where id = note and org_id = p_org_id) ${REFUSE} ${GIVE}`,
  ),
  ...Object.fromEntries(
    ['', 'and user_id = p_user_id'].map((limit) => [
      `a user's id is checked, and a note read ${limit || 'by its own'}`,
      [
        definer(
          'f(p_user_id uuid, note int)',
          'text',
          'plpgsql',
          `begin if auth.uid() is null or p_user_id <> auth.uid() ${REFUSE} return (select body from notes where id = note ${limit}); end`,
        ),
        `select from f('${STRANGER}', 1) x where x is not null`,
      ],
    ]),
  ),

  'a function that joins any tenant': joining(`if org is null or auth.uid() is null ${REFUSE} ${JOIN}`),
  'a function that moves a membership': joining('update members set org_id = org where user_id = auth.uid();'),
  'a function that joins an empty tenant': joining(
    `if exists (select from members where org_id = org) ${REFUSE} ${JOIN}`,
  ),
  'a function that makes a tenant and joins it': joining(
    "select max(org_id) + 1 into made from members; insert into members values (made, auth.uid(), 'admin');",
    'made int;',
  ),
  'a function that makes a tenant with a given id': [
    `create table orgs (id int primary key, made_by uuid); insert into orgs values (1), (2); alter table members add foreign key (org_id) references orgs; alter table orgs enable row level security;
     ${joining(`insert into orgs values (org, auth.uid()); ${JOIN} exception when unique_violation then null;`)[0]}
     revoke execute on function f from anon, public;`,
    `select f(1); ${READ}`,
  ],
  'a function that sets any role': choosingRole('update profiles set role = wanted where id = auth.uid();'),
  'a function that sets a harmless role': choosingRole(
    `if wanted not in ('buyer', 'seller') ${REFUSE} update profiles set role = wanted where id = auth.uid();`,
  ),
  'a function that sets a name': choosingRole('update profiles set name = wanted where id = auth.uid();'),
  'a role from the sign-up form': signingUp(`coalesce(${ASKED}, 'user')`),
  'a harmless role from the sign-up form': signingUp(
    `case when ${ASKED} in ('buyer', 'seller') then ${ASKED} else 'user' end`,
  ),
  'a role from the sign-up form, in a table of roles': signingUpWith(''),
  'the same after a test that refuses nothing': signingUpWith("if wanted = 'user' then raise notice 'hello'; end if;"),
  'the same after a test that replaces it': signingUpWith("if wanted = 'admin' then wanted := 'user'; end if;"),
  'a fixed role at sign-up': signingUp("'user'"),

  'an upsert by a key that the caller chooses': upsert('on conflict (id) do update set body = excluded.body'),
  "an upsert of the caller's own row": upsert(
    'on conflict (id) do update set body = excluded.body where notes.user_id = auth.uid()',
  ),
  'an insert that gives way': upsert('on conflict (id) do nothing'),
  'a bound cursor': rpc('open c; fetch c into v; return v;', 'v text; c cursor for select body from notes;'),
  "a cursor on the caller's rows": rpc(
    'open c for select body from notes where user_id = auth.uid(); fetch c into v; return v;',
    'v text; c refcursor;',
  ),
  'a loop over a cursor': rpc(
    'for r in c loop return r.body; end loop; return null;',
    'c cursor for select body from notes;',
  ),
  "a loop that passes over other tenants' rows": rpc(
    'for r in select * from notes loop continue when not is_member(r.org_id); return r.body; end loop; return null;',
    'r record;',
    IS_MEMBER,
  ),
  'a loop that is left with a row in hand': rpc(
    'for r in select * from notes loop v := r.body; exit; end loop; return v;',
    'r record; v text;',
  ),
  'a CASE that hides the value': rpc(
    'return (select case when is_member(org_id) then body end from notes);',
    '',
    IS_MEMBER,
  ),
};
