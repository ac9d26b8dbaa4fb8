const words = (text: string): string[] => text.trim().split(/\s+/);

/** The types of `pg_catalog`, which comes before any schema of the search path. */
export const BUILT_IN_TYPES: ReadonlySet<string> = new Set(
  words(`
  aclitem any anyarray anycompatible anycompatiblearray anycompatiblemultirange anycompatiblenonarray
  anycompatiblerange anyelement anyenum anymultirange anynonarray anyrange bit bool box bpchar bytea char cid cidr
  circle cstring date datemultirange daterange event_trigger fdw_handler float4 float8 index_am_handler inet int2
  int2vector int4 int4multirange int4range int8 int8multirange int8range internal interval json jsonb jsonpath
  language_handler line lseg macaddr macaddr8 money name numeric nummultirange numrange oid oidvector path point
  polygon record refcursor regclass regcollation regconfig regdictionary regnamespace regoper regoperator regproc
  regprocedure regrole regtype table_am_handler text tid time timestamp timestamptz timetz trigger tsm_handler
  tsmultirange tsquery tsrange tstzmultirange tstzrange tsvector txid_snapshot unknown uuid varbit varchar void xid
  xid8 xml`),
);

const TYPES_BY_EXTENSION = {
  citext: 'citext',
  cube: 'cube',
  earthdistance: 'earth',
  hstore: 'hstore',
  http: 'http_request http_response http_header http_method',
  ltree: 'ltree lquery ltxtquery',
  postgis: 'geometry geography box2d box3d',
  vector: 'vector halfvec sparsevec',
};

/** The extension that brings each of the common extension types. */
export const EXTENSION_OF_TYPE: ReadonlyMap<string, string> = new Map(
  Object.entries(TYPES_BY_EXTENSION).flatMap(([extension, types]) => words(types).map((type) => [type, extension])),
);

/** Extensions that bring no table, and no type but those above. With any other, an unknown name may be its own. */
export const PLAIN_EXTENSIONS: ReadonlySet<string> = new Set([
  ...Object.keys(TYPES_BY_EXTENSION).filter((extension) => extension !== 'postgis'),
  ...words(`btree_gin btree_gist fuzzystrmatch moddatetime pg_cron pg_graphql pg_jsonschema pg_net pg_stat_statements
    pg_trgm pgcrypto pgjwt pgmq pgsodium plpgsql supabase_vault unaccent uuid-ossp`),
]);

/** Extensions that choose their own schema. */
export const SCHEMA_OF_EXTENSION: ReadonlyMap<string, string> = new Map([
  ['pg_cron', 'pg_catalog'],
  ['pg_graphql', 'graphql'],
  ['pgmq', 'pgmq'],
  ['pgsodium', 'pgsodium'],
  ['supabase_vault', 'vault'],
]);
