import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './measure.mjs';

export const MIGRATIONS = 'supabase/migrations';

export function project(migrations) {
  const cwd = scratch();
  mkdirSync(join(cwd, MIGRATIONS), { recursive: true });
  for (const [index, sql] of migrations.entries()) {
    writeFileSync(join(cwd, MIGRATIONS, `${20200101000000 + index}_step.sql`), sql);
  }
  return cwd;
}

/** The little of Supabase that a generated history needs on a plain server. */
export const PLATFORM = `
do $$ begin create role anon; exception when duplicate_object then null; end $$;
do $$ begin create role authenticated; exception when duplicate_object then null; end $$;
create schema auth;
create function auth.uid() returns uuid language sql stable as $$ select nullif(current_setting('request.jwt.claim.sub', true), '')::uuid $$;`;

const TENANCY = `create table public.members (org_id bigint, user_id uuid, primary key (user_id, org_id));
alter table public.members enable row level security;
revoke all on public.members from anon, authenticated;
grant select on public.members to authenticated;
create policy own on public.members for select to authenticated using (user_id = (select auth.uid()));
`;
const IS_MEMBER = 'org_id in (select m.org_id from public.members m where m.user_id = (select auth.uid()))';

const table = (n) => `create table public.t${n} (
  id bigint generated always as identity primary key,
  org_id bigint not null,
  parent_id bigint${n % 10 > 0 ? ` references public.t${n - 1}` : ''},
  title varchar(80) not null check (title <> ''),
  amount numeric(12,2) default 0,
  details jsonb not null default '{}',
  created_at timestamptz not null default now()
);
create index on public.t${n} (org_id, created_at);
alter table public.t${n} enable row level security;
revoke all on public.t${n} from anon, authenticated;
grant select, insert, update on public.t${n} to authenticated;
create policy reads on public.t${n} for select to authenticated using (${IS_MEMBER});
create policy adds on public.t${n} for insert to authenticated with check (${IS_MEMBER});
create policy edits on public.t${n} for update to authenticated using (${IS_MEMBER});
`;

const feature = (n) => `alter table public.t${n} add column note text, alter column title type varchar(200);
create view public.v${n} with (security_invoker) as select org_id, sum(amount) as total from public.t${n} group by org_id;
create function public.total_${n}(org bigint) returns numeric language plpgsql security definer set search_path = '' as $$
begin
  if not exists (select from public.members where org_id = org and user_id = auth.uid()) then
    raise exception 'Not a member';
  end if;
  return (select sum(amount) from public.t${n} where org_id = org);
end $$;
revoke execute on function public.total_${n}(bigint) from public, anon;
`;

/** For each unit of scale: 350 files, 200 tables and 600 policies. */
export function history(scale) {
  const files = Array.from({ length: 200 * scale }, (_, n) =>
    n % 4 === 0 ? [table(n)] : [table(n), feature(n)],
  ).flat();
  return [TENANCY + files[0], ...files.slice(1)];
}
