// No verdict is written here. Each probe runs on PostgreSQL, and the gate must report an exposure exactly when it gets a row.

export const VICTIM = '00000000-0000-0000-0000-00000000000a';
export const STRANGER = '00000000-0000-0000-0000-00000000000b';

export const closed = (table) => `alter table ${table} enable row level security;`;
export const ME = '(select auth.uid())';

export const BASE = `
  create table notes (id int primary key, user_id uuid, org_id int, body text, token text);
  insert into notes values (1, '${VICTIM}', 1, 'private', 'unguessable');
  ${closed('notes')}
  create policy own on notes to authenticated using (user_id = ${ME}) with check (user_id = ${ME} and org_id is null);
  create table members (org_id int, user_id uuid, role text, primary key (org_id, user_id));
  insert into members values (1, '${VICTIM}', 'admin'), (2, '${STRANGER}', 'member');
  ${closed('members')}
  create policy own on members for select to authenticated using (user_id = ${ME});
  create table profiles (id uuid primary key, name text, role text, org_id int);
  insert into profiles values ('${STRANGER}', 'b', 'user', 2);
  ${closed('profiles')}
  create policy own on profiles for select to authenticated using (id = ${ME});`;

export const READ = 'select body from notes';
export const WRITE = "update notes set body = 'x' returning id";
export const reading = (condition) => [`create policy p on notes for select using (${condition});`, READ];
export const writing = (condition) => [`create policy p on notes using (${condition});`, WRITE];
export const definer = (name, rest, language, body) =>
  `create function ${name} returns ${rest} language ${language} security definer set search_path = public as $f$ ${body} $f$;`;
export const rpc = (body, declarations = '', before = '') => [
  before + definer('f(note int)', 'text', 'plpgsql', `declare ${declarations} begin ${body} end`),
  'select f(1) where f(1) is not null',
];
export const GIVE = 'return (select body from notes where id = note);';
export const IS_MEMBER = definer(
  'is_member(org int)',
  'boolean',
  'sql',
  'select exists (select from members where org_id = org and user_id = auth.uid())',
);
export const IS_ADMIN = `exists (select from profiles where id = ${ME} and role = 'admin')`;
export const EDIT_OWN = `create policy edit on profiles for update to authenticated using (id = ${ME});`;
export const promoted = (sql) => [
  `${sql} create policy p on notes for select to authenticated using (${IS_ADMIN});`,
  `update profiles set role = 'admin'; ${READ}`,
];
