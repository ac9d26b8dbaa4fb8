import { dollarQuote, quoteIdent, quoteLiteral, unquoteIdent } from '@sbtools/schema';
import type { Adapter } from '../adapter.js';
import { STAND_IN_VERSION, STAND_INS, type StandIn } from '../extensions/stand-ins.js';
import { withoutVectorIndexOptions } from '../extensions/vector.js';
import { NAME, type Rewrite } from './rewriting.js';

const CREATE = new RegExp(`^create\\s+extension\\s+(?:if\\s+not\\s+exists\\s+)?(${NAME})(.*)$`, 'is');
const SCHEMA = new RegExp(`\\bschema\\s+(${NAME})`, 'i');
const VERSION = new RegExp(`\\b(?:version|(?<=update\\s+)to)\\s+('[^']*'|${NAME})`, 'i');

/** The catalogs whose new rows become members of a stand-in. */
const MEMBER_CATALOGS = [
  'pg_class',
  'pg_type',
  'pg_proc',
  'pg_operator',
  'pg_opclass',
  'pg_opfamily',
  'pg_cast',
  'pg_am',
  'pg_namespace',
];

const OBJECTS = MEMBER_CATALOGS.map(
  (name) => `select tableoid as class, oid from pg_catalog.${name} where oid >= 16384`,
).join(' union all ');

/**
 * Runs a stand-in's script and, for a superuser, enters it in the throwaway database's catalog as an extension. Then
 * IF NOT EXISTS, DROP EXTENSION and introspection all treat it as one.
 */
function installation(name: string, standIn: StandIn, namedSchema: string | undefined): string {
  const schema = standIn.schema ?? namedSchema;
  return `do ${dollarQuote(`
declare
  home text := ${schema === undefined ? 'current_schema()' : quoteLiteral(schema)};
  before oid[] := array(select oid from (${OBJECTS}) objects);
  made oid;
begin
  if exists (select from pg_catalog.pg_extension where extname = ${quoteLiteral(name)}) then return; end if;
  ${standIn.schema ? `create schema if not exists ${quoteIdent(standIn.schema)};` : ''}
  execute replace(${dollarQuote(standIn.script)}, '@extschema@', quote_ident(home));
  if current_setting('is_superuser') = 'off' then return; end if;
  made := pg_nextoid('pg_catalog.pg_extension', 'oid', 'pg_catalog.pg_extension_oid_index');
  insert into pg_catalog.pg_extension values (made, ${quoteLiteral(name)}, quote_ident(current_user)::regrole,
    quote_ident(home)::regnamespace, false, '${STAND_IN_VERSION}');
  insert into pg_catalog.pg_depend
    select class, oid, 0, 'pg_catalog.pg_extension'::regclass, made, 0, 'e' from (${OBJECTS}) objects where oid <> all (before);
end`)}`;
}

/** A shadow has one version of each extension, which must do for whichever a migration asks for. */
const withAnyVersion: Rewrite = (statement) =>
  /^(create|alter)\s+extension\b/i.test(statement) ? statement.replace(VERSION, '') : statement;

export const EMBEDDED_REWRITES: readonly Rewrite[] = [withAnyVersion];

/** What lets a history run on a server that lacks its extensions. `used` collects the names of the stand-ins. */
export async function serverExtensionRewrites(shadow: Adapter, used: Set<string>): Promise<Rewrite[]> {
  const rows = await shadow.query<{ name: string }>('select name from pg_catalog.pg_available_extensions');
  // A real pg_net or http would send the requests that a migration makes, and pg_cron installs in one database only.
  const available = new Set(
    rows.map(({ name }) => name).filter((name) => !['pg_net', 'http', 'pg_cron'].includes(name)),
  );
  const withStandIn: Rewrite = (statement) => {
    const [, quotedName = '', options = ''] = CREATE.exec(statement) ?? [];
    const name = unquoteIdent(quotedName);
    const standIn = available.has(name) ? undefined : STAND_INS.get(name);
    if (!standIn) return used.has('vector') ? withoutVectorIndexOptions(statement) : statement;
    used.add(name);
    const schema = SCHEMA.exec(options)?.[1];
    return installation(name, standIn, schema && unquoteIdent(schema));
  };
  return [withAnyVersion, withStandIn];
}
