import type { Adapter } from '@sbtools/postgres';

/** The last value that a sequence gave or was set to skip. Null while it stands at its start. */
export async function sequencePosition(adapter: Adapter, sequence: string): Promise<string | null> {
  const [position] = await adapter.query<{ value: string | null }>(
    `select (case when is_called then last_value when last_value <> seqstart then last_value::numeric - seqincrement end)::text as value
     from ${sequence}, pg_catalog.pg_sequence where seqrelid = $1::pg_catalog.regclass`,
    [sequence],
  );
  return position?.value ?? null;
}

/** Makes sure that a sequence gives no value up to `position` again. It never goes back. */
export async function advanceSequence(adapter: Adapter, sequence: string, position: string | null): Promise<void> {
  if (position === null) return;
  await adapter.query(
    `select pg_catalog.setval(seqrelid, least(greatest($2::numeric, seqmin), seqmax)::bigint) from ${sequence}, pg_catalog.pg_sequence
     where seqrelid = $1::pg_catalog.regclass
       and ($2::numeric - last_value) * seqincrement > case when is_called then 0 else -1 end`,
    [sequence, position],
  );
}
