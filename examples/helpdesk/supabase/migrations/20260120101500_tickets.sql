create type public.ticket_status as enum ('open', 'waiting', 'closed');

create table public.customers (
  id uuid primary key default gen_random_uuid(),
  organization_id uuid not null references public.organizations on delete cascade,
  email text not null,
  name text,
  unique (organization_id, email),
  unique (organization_id, id)
);

create table public.tickets (
  id bigint generated always as identity primary key,
  organization_id uuid not null references public.organizations on delete cascade,
  customer_id uuid not null,
  assignee_id uuid references auth.users on delete set null,
  subject varchar(120) not null,
  status public.ticket_status not null default 'open',
  priority smallint not null default 2 check (priority between 1 and 4),
  created_at timestamptz not null default now(),
  unique (organization_id, id),
  -- The tenant is part of the key, so a ticket cannot point at another tenant's customer.
  foreign key (organization_id, customer_id) references public.customers (organization_id, id)
);
create index tickets_customer_idx on public.tickets (organization_id, customer_id);
create index tickets_assignee_idx on public.tickets (assignee_id);

create table public.replies (
  id bigint generated always as identity primary key,
  organization_id uuid not null,
  ticket_id bigint not null,
  author_id uuid not null default auth.uid() references auth.users,
  body text not null,
  created_at timestamptz not null default now(),
  foreign key (organization_id, ticket_id) references public.tickets (organization_id, id) on delete cascade
);
create index replies_ticket_idx on public.replies (organization_id, ticket_id);
create index replies_author_idx on public.replies (author_id);

do $$
declare
  name text;
begin
  foreach name in array array['customers', 'tickets', 'replies'] loop
    execute format('alter table public.%I enable row level security', name);
    execute format('revoke all on public.%I from anon, authenticated', name);
  end loop;
end;
$$;

grant select, insert, update, delete on public.customers, public.tickets to authenticated;
create policy "members manage" on public.customers
  for all to authenticated using (private.is_member(organization_id));
create policy "members manage" on public.tickets
  for all to authenticated using (private.is_member(organization_id));

-- Replies are a record: nobody edits or deletes one.
grant select, insert on public.replies to authenticated;
create policy "members read" on public.replies
  for select to authenticated using (private.is_member(organization_id));
create policy "members reply as themselves" on public.replies
  for insert to authenticated
  with check (private.is_member(organization_id) and author_id = (select auth.uid()));

create view public.open_tickets with (security_invoker = true) as
  select t.id, t.organization_id, t.subject, t.priority, c.email as customer_email
  from public.tickets t
  join public.customers c on c.id = t.customer_id
  where t.status <> 'closed';
revoke all on public.open_tickets from anon, authenticated;
grant select on public.open_tickets to authenticated;
