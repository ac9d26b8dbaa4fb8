create table public.profiles (
  user_id uuid primary key references auth.users on delete cascade,
  display_name text not null,
  updated_at timestamptz not null default now()
);

alter table public.profiles enable row level security;
revoke all on public.profiles from anon, authenticated;
grant select, update (display_name) on public.profiles to authenticated;

create policy "read own" on public.profiles
  for select to authenticated using (user_id = (select auth.uid()));
create policy "edit own" on public.profiles
  for update to authenticated using (user_id = (select auth.uid()));

create function private.create_profile() returns trigger
language plpgsql security definer set search_path = ''
as $$
begin
  insert into public.profiles (user_id, display_name)
  values (new.id, coalesce(split_part(new.email, '@', 1), 'New user'));
  return new;
end;
$$;

create trigger create_profile after insert on auth.users
  for each row execute function private.create_profile();
