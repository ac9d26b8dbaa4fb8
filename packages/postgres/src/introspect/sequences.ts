import type { Column, Sequence, SequenceOptions } from '@sbtools/schema';
import { type Catalog, isUserRelation, oidFilter, present } from './catalog.js';
import type { IdentitySequences } from './columns.js';
import { accessColumns, type OwnedRow, ownedObject } from './privileges.js';

const SEQUENCES = `
  select c.oid, n.nspname as schema, c.relname as name, ${accessColumns('c.relowner', 'c.relacl', "'s'")},
    json_build_object(
      'type', format_type(s.seqtypid, null), 'start', s.seqstart::text, 'increment', s.seqincrement::text,
      'min', s.seqmin::text, 'max', s.seqmax::text, 'cache', s.seqcache::text, 'cycle', s.seqcycle) as options,
    c.relpersistence = 'u' as unlogged,
    case when d.deptype = 'i' then d.refobjid || '.' || d.refobjsubid end as "identityOf",
    case when d.deptype = 'a' then json_build_object('table', n.nspname || '.' || t.relname, 'column', a.attname) end as "ownedBy"
  from pg_sequence s
  join pg_class c on c.oid = s.seqrelid
  join pg_namespace n on n.oid = c.relnamespace
  left join pg_depend d on d.classid = 'pg_class'::regclass and d.objid = c.oid
    and d.refclassid = 'pg_class'::regclass and d.deptype in ('a', 'i')
  left join pg_class t on t.oid = d.refobjid
  left join pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid
  where ${isUserRelation('c')} and ${oidFilter('c.oid', 'pg_sequence')}`;

interface SequenceRow extends OwnedRow {
  options: SequenceOptions;
  unlogged: boolean;
  identityOf: string | null;
  ownedBy: Sequence['ownedBy'] | null;
}

export async function readSequences(
  catalog: Catalog,
): Promise<{ sequences: Sequence[]; identities: IdentitySequences }> {
  const sequences: Sequence[] = [];
  const identities = new Map<string, Column['identitySequence']>();
  for (const row of await catalog.rows<SequenceRow>(SEQUENCES)) {
    // Its only dependency is on the column that owns it, which in turn depends on it.
    const { dependsOn: _ownedBy, ...sequence } = ownedObject(catalog, 'pg_class', row);
    const { name, grants, comment } = sequence;
    if (row.identityOf !== null)
      identities.set(row.identityOf, { ...row.options, name, ...present({ grants, comment }) });
    else sequences.push({ ...sequence, ...row.options, ...present({ ownedBy: row.ownedBy, unlogged: row.unlogged }) });
  }
  return { sequences, identities };
}
