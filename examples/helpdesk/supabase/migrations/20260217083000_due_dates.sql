set lock_timeout = '5s';

-- None of this reads or rewrites the table.
alter table public.tickets
  add column due_at timestamptz,
  add constraint tickets_due_after_creation check (due_at > created_at) not valid;
