import { type CatalogName, identityOf } from './catalog.js';

/** A kind of object without a shape of its own in the graph. The fields are SQL over the catalog's row `o`. */
export interface OtherKind {
  /** As DROP names it. */
  kind: string;
  /** The oid of its schema, or of the schema of what it is attached to. */
  namespace?: string;
  where?: string;
  /** What follows `CREATE <kind>`. The object's name is `identity`. */
  rest?: string;
  /** The whole statement, where it does not begin that way. */
  definition?: string;
  signature?: string;
}

const routine = (column: string): string => `nullif(o.${column}, 0)::regproc`;
const type = (column: string): string => `format_type(nullif(o.${column}, 0), null)`;
const operator = (oid: string): string =>
  `(select format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname) from pg_operator where oid = ${oid})`;
const schemaOf = (catalog: CatalogName, column: string, oid: string): string =>
  `(select ${column} from ${catalog} where oid = o.${oid})`;

/** ` (NAME = value, …)` for the values that are not null, and for the flags that are set. */
function parameters(values: Record<string, string>, flags: Record<string, string> = {}): string {
  const items = [
    ...Object.entries(values).map(([name, value]) => `'${name} = ' || ${value}`),
    ...Object.entries(flags).map(([name, isSet]) => `case when ${isSet} then '${name}' end`),
  ];
  return `' (' || concat_ws(', ', ${items.join(', ')}) || ')'`;
}

/** Credentials are never stored, so they are no part of a definition. */
export const fdwOptions = (column: string): string => `(
  select ' OPTIONS (' || string_agg(format('%I %L', option_name, option_value), ', ' order by option_name) || ')'
  from pg_options_to_table(${column}) where option_name !~* 'password|secret|token|key$|conn.*string')`;

const firing = (column: string): string =>
  `case o.${column} when 'D' then 'DISABLE' when 'R' then 'ENABLE REPLICA' when 'A' then 'ENABLE ALWAYS' end`;

const NEXT = "E';\\n'";

const familyMembers = (where: (catalog: CatalogName) => string): string => `(
  select string_agg(member, ', ' order by member) from (
    select concat('OPERATOR ', amopstrategy, ' ', amopopr::regoperator, (select format(' FOR ORDER BY %s.%I',
      opfnamespace::regnamespace, opfname) from pg_opfamily where oid = amopsortfamily)) as member
    from pg_amop m where ${where('pg_amop')}
    union all
    select format('FUNCTION %s (%s, %s) %s', amprocnum, format_type(amproclefttype, null),
      format_type(amprocrighttype, null), amproc::regprocedure)
    from pg_amproc m where ${where('pg_amproc')}) members)`;

const dependsOnIt = (holder: CatalogName) => (catalog: CatalogName) =>
  `m.oid in (select objid from pg_depend where classid = '${catalog}'::regclass and refclassid = '${holder}'::regclass and refobjid = o.oid)`;

export const OTHER_KINDS: Readonly<Record<CatalogName, OtherKind>> = {
  pg_collation: {
    kind: 'COLLATION',
    namespace: 'o.collnamespace',
    // The column that holds the locale has had three names.
    rest: `identity || ${parameters({
      PROVIDER: "case o.collprovider when 'i' then 'icu' when 'b' then 'builtin' else 'libc' end",
      LOCALE: "quote_literal(coalesce(to_jsonb(o) ->> 'colllocale', to_jsonb(o) ->> 'colliculocale'))",
      LC_COLLATE: 'quote_literal(o.collcollate)',
      LC_CTYPE: 'quote_literal(o.collctype)',
      RULES: "quote_literal(to_jsonb(o) ->> 'collicurules')",
      DETERMINISTIC: 'nullif(o.collisdeterministic, true)',
    })}`,
  },
  pg_operator: {
    kind: 'OPERATOR',
    namespace: 'o.oprnamespace',
    where: 'o.oprcode <> 0',
    rest: `format('%s.%s', o.oprnamespace::regnamespace, o.oprname) || ${parameters(
      {
        FUNCTION: routine('oprcode'),
        LEFTARG: type('oprleft'),
        RIGHTARG: type('oprright'),
        COMMUTATOR: operator('o.oprcom'),
        NEGATOR: operator('o.oprnegate'),
        RESTRICT: routine('oprrest'),
        JOIN: routine('oprjoin'),
      },
      { HASHES: 'o.oprcanhash', MERGES: 'o.oprcanmerge' },
    )}`,
  },
  pg_opclass: {
    kind: 'OPERATOR CLASS',
    namespace: 'o.opcnamespace',
    rest: `format('%s.%I%s FOR TYPE %s USING %I FAMILY %s AS %s', o.opcnamespace::regnamespace, o.opcname,
      case when o.opcdefault then ' DEFAULT' end, ${type('opcintype')}, (select amname from pg_am where oid = o.opcmethod),
      (select format('%s.%I', opfnamespace::regnamespace, opfname) from pg_opfamily where oid = o.opcfamily),
      concat_ws(', ', ${familyMembers(dependsOnIt('pg_opclass'))}, 'STORAGE ' || coalesce(${type('opckeytype')}, ${type('opcintype')})))`,
  },
  pg_opfamily: {
    kind: 'OPERATOR FAMILY',
    namespace: 'o.opfnamespace',
    rest: `concat(identity, ${NEXT} || 'ALTER OPERATOR FAMILY ' || identity || ' ADD ' || ${familyMembers(dependsOnIt('pg_opfamily'))})`,
  },
  pg_cast: {
    kind: 'CAST',
    rest: `concat(identity, case o.castmethod when 'f' then ' WITH FUNCTION ' || o.castfunc::regprocedure
      when 'i' then ' WITH INOUT' else ' WITHOUT FUNCTION' end,
      case o.castcontext when 'a' then ' AS ASSIGNMENT' when 'i' then ' AS IMPLICIT' end)`,
  },
  pg_rewrite: {
    kind: 'RULE',
    namespace: schemaOf('pg_class', 'relnamespace', 'ev_class'),
    where: `o.rulename <> '_RETURN' and not exists (
      select from pg_depend where classid = 'pg_class'::regclass and objid = o.ev_class and deptype = 'e')`,
    definition: `concat(rtrim(pg_get_ruledef(o.oid), ';'),
      ${NEXT} || 'ALTER TABLE ' || o.ev_class::regclass || ' ' || ${firing('ev_enabled')} || ' RULE ' || quote_ident(o.rulename))`,
  },
  pg_event_trigger: {
    kind: 'EVENT TRIGGER',
    namespace: schemaOf('pg_proc', 'pronamespace', 'evtfoid'),
    rest: `concat(identity, ' ON ', o.evtevent,
      (select ' WHEN TAG IN (' || string_agg(quote_literal(tag), ', ') || ')' from unnest(o.evttags) tag),
      ' EXECUTE FUNCTION ', o.evtfoid::regproc, '()',
      ${NEXT} || 'ALTER EVENT TRIGGER ' || identity || ' ' || ${firing('evtenabled')})`,
  },
  pg_statistic_ext: {
    kind: 'STATISTICS',
    namespace: 'o.stxnamespace',
    definition: `concat(pg_get_statisticsobjdef(o.oid),
      ${NEXT} || 'ALTER STATISTICS ' || identity || ' SET STATISTICS ' || nullif(o.stxstattarget, -1))`,
  },
  pg_ts_config: {
    kind: 'TEXT SEARCH CONFIGURATION',
    namespace: 'o.cfgnamespace',
    rest: `concat(identity, ${parameters({ PARSER: identityOf('pg_ts_parser', 'o.cfgparser') })}, (
      select string_agg(${NEXT} || format('ALTER TEXT SEARCH CONFIGURATION %s ADD MAPPING FOR %I WITH %s', identity, alias, dictionaries), '' order by alias)
      from ts_token_type(o.cfgparser), lateral (
        select string_agg(mapdict::regdictionary::text, ', ' order by mapseqno) as dictionaries
        from pg_ts_config_map where mapcfg = o.oid and maptokentype = tokid) mapping
      where dictionaries is not null))`,
  },
  pg_ts_dict: {
    kind: 'TEXT SEARCH DICTIONARY',
    namespace: 'o.dictnamespace',
    rest: `concat(identity, ' (TEMPLATE = ', ${identityOf('pg_ts_template', 'o.dicttemplate')}, ', ' || o.dictinitoption, ')')`,
  },
  pg_ts_parser: {
    kind: 'TEXT SEARCH PARSER',
    namespace: 'o.prsnamespace',
    rest: `identity || ${parameters({
      START: routine('prsstart'),
      GETTOKEN: routine('prstoken'),
      END: routine('prsend'),
      LEXTYPES: routine('prslextype'),
      HEADLINE: routine('prsheadline'),
    })}`,
  },
  pg_ts_template: {
    kind: 'TEXT SEARCH TEMPLATE',
    namespace: 'o.tmplnamespace',
    rest: `identity || ${parameters({ INIT: routine('tmplinit'), LEXIZE: routine('tmpllexize') })}`,
  },
  pg_foreign_data_wrapper: {
    kind: 'FOREIGN DATA WRAPPER',
    rest: `concat(identity, ' HANDLER ' || ${routine('fdwhandler')}, ' VALIDATOR ' || ${routine('fdwvalidator')}, ${fdwOptions('o.fdwoptions')})`,
  },
  pg_foreign_server: {
    kind: 'SERVER',
    rest: `concat(identity, ' TYPE ' || quote_literal(o.srvtype), ' VERSION ' || quote_literal(o.srvversion),
      ' FOREIGN DATA WRAPPER ', ${identityOf('pg_foreign_data_wrapper', 'o.srvfdw')}, ${fdwOptions('o.srvoptions')})`,
  },
  pg_conversion: {
    kind: 'CONVERSION',
    namespace: 'o.connamespace',
    definition: `format('CREATE %sCONVERSION %s FOR %L TO %L FROM %s', case when o.condefault then 'DEFAULT ' end, identity,
      pg_encoding_to_char(o.conforencoding), pg_encoding_to_char(o.contoencoding), o.conproc)`,
  },
  pg_language: {
    kind: 'LANGUAGE',
    definition: `concat('CREATE ', case when o.lanpltrusted then 'TRUSTED ' end, 'LANGUAGE ', identity, ' HANDLER ',
      ${routine('lanplcallfoid')}, ' INLINE ' || ${routine('laninline')}, ' VALIDATOR ' || ${routine('lanvalidator')})`,
  },
  pg_am: {
    kind: 'ACCESS METHOD',
    rest: `concat(identity, ' TYPE ', case o.amtype when 'i' then 'INDEX' else 'TABLE' end, ' HANDLER ', o.amhandler)`,
  },
  pg_transform: {
    kind: 'TRANSFORM',
    signature: 'concat_ws(chr(32), o.trffromsql, o.trftosql)',
  },
  pg_type: {
    kind: 'TYPE',
    namespace: 'o.typnamespace',
    where: "o.typtype in ('b', 'p')",
    signature: `concat_ws(' ', o.typinput, o.typoutput, o.typreceive, o.typsend, o.typmodin, o.typmodout, o.typlen,
      o.typbyval, o.typalign, o.typstorage, o.typcategory, o.typdefault)`,
  },
};

export const idOfOther = (kind: string, identity: string): string =>
  `${kind.toLowerCase().replaceAll(' ', '-')}:${identity}`;

/** The id of a catalog's object, if that catalog holds one of these kinds. */
export function otherObjectId(catalog: CatalogName, identity: string): string | undefined {
  const kind = OTHER_KINDS[catalog]?.kind;
  return kind === undefined ? undefined : idOfOther(kind, identity);
}
