-- An attachment's path starts with the id of its organization.
insert into storage.buckets (id, name, public) values ('attachments', 'attachments', false);

create policy "members read attachments" on storage.objects
  for select to authenticated
  using (bucket_id = 'attachments' and private.is_member(((storage.foldername(name))[1])::uuid));

create policy "members add attachments" on storage.objects
  for insert to authenticated
  with check (bucket_id = 'attachments' and private.is_member(((storage.foldername(name))[1])::uuid));
