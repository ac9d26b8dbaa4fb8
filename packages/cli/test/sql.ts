export const open = (name) => `create table public.${name} (id bigint primary key, user_id uuid);\n`;

export const secured = (name, command = 'all') => `${open(name)}alter table public.${name} enable row level security;
create policy own on public.${name} for ${command} to authenticated using (user_id = (select auth.uid()));
`;

/** `CODE object` for each warning and error. */
export const alarms = (findings) =>
  findings
    .filter((finding) => finding.severity !== 'info')
    .map((finding) => `${finding.code} ${finding.objectId ?? ''}`.trim());
