import {
  type Bucket,
  type Extension,
  extensionId,
  type Namespace,
  type Publication,
  publicationId,
  supports,
} from '@sbtools/schema';
import { STAND_IN_VERSION } from '../extensions/stand-ins.js';
import { type Catalog, columnNames, isStandalone, present, USER_SCHEMAS } from './catalog.js';
import { type AccessRow, accessColumns, accessOf } from './privileges.js';

const SCHEMAS = `
  select n.oid, n.nspname as name, ${accessColumns('n.nspowner', 'n.nspacl', "'n'")}
  from pg_namespace n where n.oid = any(${USER_SCHEMAS}) and ${isStandalone('pg_namespace', 'n.oid')}`;

export async function readSchemas(catalog: Catalog): Promise<Namespace[]> {
  return (await catalog.rows<AccessRow & { oid: number; name: string }>(SCHEMAS)).map((row) => {
    const { oid, name, owner } = row;
    const { grants, ...revoked } = accessOf(row);
    // Supabase's images differ in whether they spell out what postgres holds anyway, as the database's owner.
    const isImplied = (grantee: string): boolean =>
      catalog.profile === 'supabase' && name === 'public' && grantee === 'postgres';
    const given = grants.filter((grant) => !isImplied(grant.grantee));
    return { id: name, name, owner, grants: given, ...revoked, ...catalog.describe('pg_namespace', oid) };
  });
}

const EXTENSIONS = `
  select e.oid, e.extname as name, n.nspname as schema, nullif(e.extversion, '${STAND_IN_VERSION}') as version,
    nullif(available.default_version, '${STAND_IN_VERSION}') as "defaultVersion", available.comment as "defaultComment"
  from pg_extension e
  join pg_namespace n on n.oid = e.extnamespace
  left join pg_available_extensions() available on available.name = e.extname
  where e.extname <> 'plpgsql'`;

interface ExtensionRow extends Pick<Extension, 'name' | 'schema'> {
  oid: number;
  version: string | null;
  defaultVersion: string | null;
  defaultComment: string | null;
}

export async function readExtensions(catalog: Catalog): Promise<Extension[]> {
  return (await catalog.rows<ExtensionRow>(EXTENSIONS)).map(
    ({ oid, version, defaultVersion, defaultComment, ...extension }) => {
      const { comment, dependsOn } = catalog.describe('pg_extension', oid);
      return {
        id: extensionId(extension.name),
        ...extension,
        ...present({ version, defaultVersion, dependsOn, comment: comment !== defaultComment && comment }),
      };
    },
  );
}

const publications = (version: number): string => `
  select p.oid, p.pubname as name, pg_get_userbyid(p.pubowner) as owner, p.puballtables as "allTables",
    p.pubviaroot as "viaRoot", ${supports(version, 'publishGeneratedColumns') ? "p.pubgencols = 's'" : 'false'} as "generatedColumns",
    array_remove(array[case when p.pubdelete then 'delete' end, case when p.pubinsert then 'insert' end,
      case when p.pubtruncate then 'truncate' end, case when p.pubupdate then 'update' end], null) as publish,
    ${
      supports(version, 'publicationFilters')
        ? 'array(select n.nspname::text from pg_publication_namespace pn join pg_namespace n on n.oid = pn.pnnspid where pn.pnpubid = p.oid order by n.nspname)'
        : "'{}'::text[]"
    } as schemas,
    (select coalesce(json_agg(json_strip_nulls(json_build_object('schema', n.nspname, 'name', c.relname
        ${supports(version, 'publicationFilters') ? `, 'columns', nullif(${columnNames('c.oid', 'r.prattrs::int2[]')}, '{}'), 'where', pg_get_expr(r.prqual, c.oid)` : ''}
      )) order by n.nspname, c.relname), '[]')
      from pg_publication_rel r join pg_class c on c.oid = r.prrelid join pg_namespace n on n.oid = c.relnamespace
      where r.prpubid = p.oid) as tables
  from pg_publication p
  where p.pubname <> 'supabase_realtime_messages_publication'`;

export async function readPublications(catalog: Catalog): Promise<Publication[]> {
  const rows = await catalog.rows<Omit<Publication, 'id'> & { oid: number }>(publications(catalog.version));
  return rows.map(({ oid, viaRoot, generatedColumns, ...publication }) => ({
    id: publicationId(publication.name),
    ...publication,
    ...present({ viaRoot, generatedColumns }),
    ...catalog.describe('pg_publication', oid),
  }));
}

const READABLE_BUCKETS = `
  select from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where n.nspname = 'storage' and c.relname = 'buckets'
    and has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select') and not row_security_active(c.oid)`;

/** Empty for a role that may not see all of Storage's list. */
export async function readBuckets(catalog: Catalog): Promise<Bucket[]> {
  if (catalog.profile !== 'supabase' || (await catalog.rows(READABLE_BUCKETS)).length === 0) return [];
  return catalog.rows<Bucket>(`
    select bucket ->> 'id' as id, coalesce(bucket -> 'public' = 'true', false) as public
    from storage.buckets b, to_jsonb(b) bucket`);
}
