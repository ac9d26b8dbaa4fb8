// Generated from PostgreSQL 17's catalog and its common extensions, by test/built-in-names.test.ts.

const FAMILIES =
  /^(pg|st|jsonb?|array|regexp|ts|to|has_\w+(?=_privilege)|uuid|vector|l2|cosine|txid|lo|make)_|^(uuidv\d|current_user|session_user)$/;

const NAMES = `
  abbrev abs acldefault aclexplode acos acosd acosh age akeys amvalidate any_value area armor ascii asin asind asinh
  atan atan2 atan2d atand atanh avals avg bit bit_and bit_count bit_length bit_or bit_xor bittypmodin bool bool_and
  bool_or box bpchar bpchartypmodin brin_desummarize_range brin_summarize_new_values brin_summarize_range broadcast
  btrim cardinality cash_words cbrt ceil ceiling center char char_length character_length chr cidr circle
  clock_timestamp col_description concat concat_ws convert convert_from convert_to corr cos cosd cosh cot cotd count
  covar_pop covar_samp crypt cube cube_dim cube_enlarge cube_inter cube_is_point cube_ll_coord cube_size cube_subset
  cube_union cube_ur_coord cume_dist current_database current_query current_schema current_schemas current_setting
  current_user currtid2 currval cursor_to_xml cursor_to_xmlschema daitch_mokotoff database_to_xml
  database_to_xml_and_xmlschema database_to_xmlschema date date_add date_bin date_part date_subtract date_trunc
  datemultirange daterange daterange_canonical daterange_subdiff dearmor decode decrypt decrypt_iv defined degrees
  dense_rank dexp diagonal diameter difference digest div dlog1 dlog10 dmetaphone dmetaphone_alt dround dtrunc each
  earth earth_box earth_distance encode encrypt encrypt_iv enum_first enum_last enum_range enum_send erf erfc every
  exp extract factorial family first_value float4 float8 floor fmgr_c_validator fmgr_internal_validator
  fmgr_sql_validator format format_type gc_to_sec gcd gen_random_bytes gen_random_uuid gen_salt generate_series
  generate_subscripts get_bit get_byte get_current_ts_config getdatabaseencoding getpgusername gin_clean_pending_list
  hashtext hashtextextended height hmac host hostmask hstore hstore_to_json hstore_to_json_loose hstore_to_jsonb
  hstore_to_jsonb_loose hstore_version_diag icu_unicode_version index inet_client_addr inet_client_port
  inet_server_addr inet_server_port initcap int2 int2int4_sum int4 int4inc int4multirange int4range
  int4range_canonical int4range_subdiff int8 int8_sum int8multirange int8range int8range_canonical int8range_subdiff
  interval intervaltypmodin is_normalized isclosed isdefined isempty isexists isfinite ishorizontal isopen isparallel
  isperp isvertical justify_days justify_hours justify_interval lag last_value lastval latitude lca lcm lead left
  length levenshtein levenshtein_less_equal like like_escape line ll_to_earth ln log log10 longitude loread lower
  lower_inc lower_inf lowrite lpad lseg ltree2text ltrim macaddr macaddr8 macaddr8_set7bit makeaclitem masklen max
  md5 metaphone min min_scale mod mode money multirange mxid_age name nameconcatoid netmask network nextval nlevel
  normalize notlike now npoints nth_value ntile num_nonnulls num_nulls numeric numeric_div_trunc numeric_exp
  numeric_inc numeric_ln numeric_log numeric_sqrt numerictypmodin nummultirange numnode numrange numrange_subdiff
  obj_description octet_length oid oidvectortypes overlaps overlay parse_ident path pclose percent_rank
  percentile_cont percentile_disc pgp_armor_headers pgp_key_id pgp_pub_decrypt pgp_pub_decrypt_bytea pgp_pub_encrypt
  pgp_pub_encrypt_bytea pgp_sym_decrypt pgp_sym_decrypt_bytea pgp_sym_encrypt pgp_sym_encrypt_bytea phraseto_tsquery
  pi plainto_tsquery plpgsql_call_handler plpgsql_validator point polygon popen position postgresql_fdw_validator pow
  power query_to_xml query_to_xml_and_xmlschema query_to_xmlschema querytree quote_ident quote_literal quote_nullable
  radians radius random random_normal range_agg range_intersect_agg range_merge rank regclass regr_avgx regr_avgy
  regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy repeat replace reverse right round
  row_number row_security_active row_to_json rpad rtrim satisfies_hash_partition scale schema_to_xml
  schema_to_xml_and_xmlschema schema_to_xmlschema sec_to_gc session_user set_bit set_byte set_config set_limit
  set_masklen setseed setval setweight sha224 sha256 sha384 sha512 shobj_description show_limit show_trgm sign
  similar_escape similar_to_escape similarity sin sind sinh skeys slice slope soundex split_part sqrt starts_with
  statement_timestamp stddev stddev_pop stddev_samp strict_word_similarity string_agg string_to_array string_to_table
  strip strpos subltree subpath substr substring sum svals system_user table_to_xml table_to_xml_and_xmlschema
  table_to_xmlschema tan tand tanh tconvert text text2ltree text_soundex textlen time timeofday timestamp
  timestamptypmodin timestamptz timestamptztypmodin timetypmodin timetz timetztypmodin timezone transaction_timestamp
  translate trim_array trim_scale trunc tsmultirange tsquery_phrase tsrange tsrange_subdiff tstzmultirange tstzrange
  tstzrange_subdiff tsvector_to_array unaccent unicode_assigned unicode_version unistr unnest upper upper_inc
  upper_inf var_pop var_samp varbit varbittypmodin varchar varchartypmodin variance version websearch_to_tsquery
  width width_bucket word_similarity xid xml xml_is_well_formed xml_is_well_formed_content
  xml_is_well_formed_document xmlagg xmlcomment xmlexists xmltext xmlvalidate xpath xpath_exists`;

let known: ReadonlySet<string> | undefined;

export function isBuiltInFunction(name: string): boolean {
  known ??= new Set(NAMES.split(/\s+/));
  return known.has(name) || FAMILIES.test(name);
}
