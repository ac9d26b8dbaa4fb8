-- Tenants, and who belongs to them.

-- Helpers for policies live outside the schemas that the API serves.
create schema private;
grant usage on schema private to authenticated;

create type public.member_role as enum ('owner', 'agent');

create table public.organizations (
  id uuid primary key default gen_random_uuid(),
  name text not null check (length(name) between 1 and 120),
  created_at timestamptz not null default now()
);

create table public.memberships (
  organization_id uuid not null references public.organizations on delete cascade,
  user_id uuid not null references auth.users on delete cascade,
  role public.member_role not null default 'agent',
  primary key (organization_id, user_id)
);
create index memberships_user_id_idx on public.memberships (user_id);

-- These read memberships with their owner's rights, so the policies on memberships do not recurse.
create function private.is_member(organization uuid) returns boolean
language sql stable security definer set search_path = ''
as $$
  select exists (
    select from public.memberships m
    where m.organization_id = organization and m.user_id = (select auth.uid())
  );
$$;

create function private.is_owner(organization uuid) returns boolean
language sql stable security definer set search_path = ''
as $$
  select exists (
    select from public.memberships m
    where m.organization_id = organization and m.user_id = (select auth.uid()) and m.role = 'owner'
  );
$$;

alter table public.organizations enable row level security;
revoke all on public.organizations from anon, authenticated;
grant select, update (name), delete on public.organizations to authenticated;

create policy "members read" on public.organizations
  for select to authenticated using (private.is_member(id));
create policy "owners rename" on public.organizations
  for update to authenticated using (private.is_owner(id));
create policy "owners delete" on public.organizations
  for delete to authenticated using (private.is_owner(id));

alter table public.memberships enable row level security;
revoke all on public.memberships from anon, authenticated;
grant select, insert, delete on public.memberships to authenticated;

create policy "members read" on public.memberships
  for select to authenticated using (private.is_member(organization_id));
create policy "owners invite" on public.memberships
  for insert to authenticated with check (private.is_owner(organization_id));
create policy "owners remove" on public.memberships
  for delete to authenticated using (private.is_owner(organization_id));

-- The only way to found an organization: its founder becomes its owner in the same step.
create function public.create_organization(organization_name text) returns uuid
language plpgsql security definer set search_path = ''
as $$
declare
  organization uuid;
begin
  if auth.uid() is null then
    raise exception 'Sign in first';
  end if;
  insert into public.organizations (name) values (organization_name) returning id into organization;
  insert into public.memberships (organization_id, user_id, role) values (organization, auth.uid(), 'owner');
  return organization;
end;
$$;
revoke execute on function public.create_organization(text) from public, anon;
