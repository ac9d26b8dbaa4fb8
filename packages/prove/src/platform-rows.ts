import type { Person } from './people.js';
import { literal, type Row } from './row.js';
import { USERS } from './schema-index.js';

export const STORED_FILES = 'storage.objects';

function rowOf(id: string, values: Record<string, string>, ownerColumns: string[]): Row {
  const [schema = '', name = ''] = id.split('.');
  const stored = new Map(Object.entries(values));
  const given = new Map([...stored].map(([column, text]) => [column, literal(text)]));
  return { table: { id, schema, name }, given, stored, key: ['id'], ownerColumns, parents: [] };
}

export const userRow = ({ id, email }: Person): Row => rowOf(USERS, { id, email }, ['id']);

/** A file in the person's own folder, which is how Supabase's guides lay a bucket out. */
export const fileRow = (bucket: string, { id }: Person): Row =>
  rowOf(STORED_FILES, { id, bucket_id: bucket, name: `${id}/${id}.png`, owner: id, owner_id: id }, [
    'name',
    'owner',
    'owner_id',
  ]);
