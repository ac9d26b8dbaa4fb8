import type { OtherObject } from '@sbtools/schema';
import {
  type Catalog,
  type CatalogName,
  FIRST_USER_OID,
  isStandalone,
  present,
  schemaName,
  USER_SCHEMAS,
} from './catalog.js';
import { fdwOptions, idOfOther, OTHER_KINDS, type OtherKind } from './other-kinds.js';

function selectKind([catalog, { kind, namespace, where, rest, definition, signature }]: [
  CatalogName,
  OtherKind,
]): string {
  return `
    select '${catalog}' as catalog, o.oid, '${kind}' as kind, identity,
      ${schemaName(catalog === 'pg_event_trigger' ? '0' : (namespace ?? '0'))}::text as schema,
      ${rest ? `'CREATE ${kind} ' || ${rest}` : (definition ?? 'null')} as definition, ${signature ?? 'null'} as signature
    from (
      select * from ${catalog} o
      where o.oid >= ${FIRST_USER_OID} and ${isStandalone(catalog, 'o.oid')} and ${where ?? true}
        and ${namespace ? `${namespace} = any(${USER_SCHEMAS})` : true}
      offset 0) o, pg_identify_object('${catalog}'::regclass, o.oid, 0)`;
}

// The catalogs behind these two hold credentials, so only some of their columns can be read by every role.
const USER_MAPPINGS = `
  select 'pg_user_mapping', umid, 'USER MAPPING', identity, null, concat('CREATE USER MAPPING ', identity, ${fdwOptions('umoptions')}), null
  from pg_user_mappings,
    format('FOR %s SERVER %I', case umuser when 0 then 'PUBLIC' else quote_ident(usename) end, srvname) identity`;

const SUBSCRIPTIONS = `
  select 'pg_subscription', 0, 'SUBSCRIPTION', quote_ident(subname), null, null, subpublications::text
  from pg_subscription where subdbid = (select oid from pg_database where datname = current_database())`;

const OTHERS = [...Object.entries(OTHER_KINDS).map(selectKind), USER_MAPPINGS, SUBSCRIPTIONS].join(' union all ');

interface OtherRow {
  catalog: CatalogName;
  oid: number;
  kind: string;
  identity: string;
  schema: string | null;
  definition: string | null;
  signature: string | null;
}

export async function readOthers(catalog: Catalog): Promise<OtherObject[]> {
  return (await catalog.rows<OtherRow>(OTHERS)).map(({ kind, identity, schema, definition, signature, ...row }) => ({
    id: idOfOther(kind, identity),
    kind,
    identity,
    ...present({ schema, definition, signature }),
    ...catalog.describe(row.catalog, row.oid),
  }));
}
