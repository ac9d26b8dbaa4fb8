-- In a file of its own, the scan runs without the previous file's exclusive lock.
alter table public.tickets validate constraint tickets_due_after_creation;
