-- A reporting feature. Every statement runs without error.

create table public.ticket_exports as
  select t.id, t.subject, c.email from public.tickets t join public.customers c on c.id = t.customer_id;

create or replace view public.open_tickets as
  select t.id, t.organization_id, t.subject, t.priority, c.email as customer_email, t.due_at
  from public.tickets t
  join public.customers c on c.id = t.customer_id
  where t.status <> 'closed';

alter table public.tickets add column share_token uuid not null default gen_random_uuid();
