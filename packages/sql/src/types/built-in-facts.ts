// Generated from PostgreSQL 17's catalog, with pgcrypto, uuid-ossp and citext, by test/effects/built-in-facts.test.ts.

const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Those that give one value, and so can be a default. */
export const VOLATILE_FUNCTIONS: ReadonlySet<string> = setOf(`
  amvalidate brin_summarize_new_values brin_summarize_range clock_timestamp current_query currtid2 currval
  cursor_to_xml cursor_to_xmlschema gen_random_bytes gen_random_uuid gen_salt gin_clean_pending_list lastval lo_close
  lo_creat lo_create lo_export lo_from_bytea lo_get lo_import lo_lseek lo_lseek64 lo_open lo_tell lo_tell64
  lo_truncate lo_truncate64 lo_unlink loread lowrite nextval pg_advisory_unlock pg_advisory_unlock_shared
  pg_backup_start pg_blocking_pids pg_cancel_backend pg_collation_actual_version pg_create_restore_point
  pg_current_logfile pg_current_wal_flush_lsn pg_current_wal_insert_lsn pg_current_wal_lsn
  pg_database_collation_actual_version pg_database_size pg_export_snapshot pg_get_wal_replay_pause_state
  pg_import_system_collations pg_indexes_size pg_is_in_recovery pg_is_wal_replay_paused
  pg_isolation_test_session_is_blocked pg_jit_available pg_last_wal_receive_lsn pg_last_wal_replay_lsn
  pg_last_xact_replay_timestamp pg_log_backend_memory_contexts pg_log_standby_snapshot pg_logical_emit_message
  pg_nextoid pg_notification_queue_usage pg_promote pg_read_binary_file pg_read_file pg_relation_size pg_reload_conf
  pg_replication_origin_create pg_replication_origin_progress pg_replication_origin_session_is_setup
  pg_replication_origin_session_progress pg_rotate_logfile pg_safe_snapshot_blocking_pids pg_sequence_last_value
  pg_switch_wal pg_table_size pg_tablespace_size pg_terminate_backend pg_total_relation_size pg_try_advisory_lock
  pg_try_advisory_lock_shared pg_try_advisory_xact_lock pg_try_advisory_xact_lock_shared pg_xact_commit_timestamp
  pg_xact_status pgp_pub_encrypt pgp_pub_encrypt_bytea pgp_sym_encrypt pgp_sym_encrypt_bytea query_to_xml
  query_to_xml_and_xmlschema query_to_xmlschema random random_normal set_config setval timeofday ts_rewrite
  txid_status uuid_generate_v1 uuid_generate_v1mc uuid_generate_v4`);

/** `source>target` for each cast that leaves the stored bytes as they are. */
export const BINARY_CASTS: ReadonlySet<string> = setOf(`
  bit>varbit cidr>inet citext>bpchar citext>text citext>varchar int4>oid int4>regclass int4>regcollation
  int4>regconfig int4>regdictionary int4>regnamespace int4>regoper int4>regoperator int4>regproc int4>regprocedure
  int4>regrole int4>regtype oid>int4 oid>regclass oid>regcollation oid>regconfig oid>regdictionary oid>regnamespace
  oid>regoper oid>regoperator oid>regproc oid>regprocedure oid>regrole oid>regtype pg_dependencies>bytea
  pg_mcv_list>bytea pg_ndistinct>bytea pg_node_tree>text regclass>int4 regclass>oid regcollation>int4
  regcollation>oid regconfig>int4 regconfig>oid regdictionary>int4 regdictionary>oid regnamespace>int4
  regnamespace>oid regoper>int4 regoper>oid regoper>regoperator regoperator>int4 regoperator>oid regoperator>regoper
  regproc>int4 regproc>oid regproc>regprocedure regprocedure>int4 regprocedure>oid regprocedure>regproc regrole>int4
  regrole>oid regtype>int4 regtype>oid text>bpchar text>citext text>varchar varbit>bit varchar>bpchar varchar>citext
  varchar>text xml>bpchar xml>text xml>varchar`);

/** The types whose casts and comparisons are all listed here. */
export const PLAIN_TYPES: ReadonlySet<string> = setOf(`
  bit bool box bpchar bytea cidr circle citext date datemultirange daterange float4 float8 inet int2 int4
  int4multirange int4range int8 int8multirange int8range interval json jsonb jsonpath line lseg macaddr macaddr8
  money name numeric nummultirange numrange oid path point polygon text time timestamp timestamptz timetz
  tsmultirange tsquery tsrange tstzmultirange tstzrange tsvector uuid varbit varchar xml`);

export const IMPLICIT_CASTS: ReadonlySet<string> = setOf(`
  bit>varbit bpchar>name bpchar>text bpchar>varchar cidr>inet citext>text citext>varchar date>timestamp
  date>timestamptz float4>float8 int2>float4 int2>float8 int2>int4 int2>int8 int2>numeric int2>oid int4>float4
  int4>float8 int4>int8 int4>numeric int4>oid int8>float4 int8>float8 int8>numeric int8>oid macaddr8>macaddr
  macaddr>macaddr8 name>text numeric>float4 numeric>float8 text>bpchar text>name text>varchar time>interval
  time>timetz timestamp>timestamptz varbit>bit varchar>bpchar varchar>name varchar>text`);

export const ASSIGNMENT_CASTS: ReadonlySet<string> = setOf(`
  bool>bpchar bool>citext bool>text bool>varchar box>polygon bpchar>citext cidr>bpchar cidr>text cidr>varchar
  citext>bpchar float4>int2 float4>int4 float4>int8 float4>numeric float8>float4 float8>int2 float8>int4 float8>int8
  float8>numeric inet>bpchar inet>cidr inet>citext inet>text inet>varchar int4>int2 int4>money int8>int2 int8>int4
  int8>money interval>time json>jsonb jsonb>json money>numeric name>bpchar name>varchar numeric>int2 numeric>int4
  numeric>int8 numeric>money oid>int4 oid>int8 path>polygon point>box polygon>path text>citext timestamp>date
  timestamp>time timestamptz>date timestamptz>time timestamptz>timestamp timestamptz>timetz timetz>time
  varchar>citext xml>bpchar xml>text xml>varchar`);

export const EXPLICIT_CASTS: ReadonlySet<string> = setOf(`
  bit>int4 bit>int8 bool>int4 box>circle box>lseg box>point bpchar>xml circle>box circle>point circle>polygon
  daterange>datemultirange int4>bit int4>bool int4range>int4multirange int8>bit int8range>int8multirange jsonb>bool
  jsonb>float4 jsonb>float8 jsonb>int2 jsonb>int4 jsonb>int8 jsonb>numeric lseg>point numrange>nummultirange
  polygon>box polygon>circle polygon>point text>xml tsrange>tsmultirange tstzrange>tstzmultirange varchar>xml`);

/** The casts whose result depends on a setting, such as the time zone. */
export const MUTABLE_CASTS: ReadonlySet<string> = setOf(`
  bpchar>xml date>timestamptz int4>money int8>money money>numeric numeric>money text>xml time>timetz
  timestamp>timestamptz timestamptz>date timestamptz>time timestamptz>timestamp timestamptz>timetz varchar>xml`);

/** `value>key` for the different types that one B-tree operator family compares. */
export const KEY_COMPARISONS: ReadonlySet<string> = setOf(`
  date>timestamp date>timestamptz float4>float8 float8>float4 int2>int4 int2>int8 int4>int2 int4>int8 int8>int2
  int8>int4 name>text text>name timestamp>date timestamp>timestamptz timestamptz>date timestamptz>timestamp`);

/** Stable functions with no immutable overload, apart from those about the system. */
export const STABLE_FUNCTIONS: ReadonlySet<string> = setOf(`
  _pg_index_position array_sample array_shuffle array_to_json array_to_string col_description concat concat_ws
  convert convert_from convert_to current_database current_schema current_schemas current_setting current_user
  enum_first enum_last enum_range format format_type get_current_ts_config getdatabaseencoding getpgusername
  inet_client_addr inet_client_port inet_server_addr inet_server_port json_build_array json_build_object
  json_populate_record jsonb_build_array jsonb_build_object jsonb_path_exists_tz jsonb_path_match_tz
  jsonb_path_query_array_tz jsonb_path_query_first_tz jsonb_populate_record jsonb_populate_record_valid
  make_timestamptz money mxid_age now obj_description oidvectortypes regclass row_security_active session_user
  shobj_description statement_timestamp system_user to_char to_date to_json to_jsonb to_number to_regclass
  to_regcollation to_regnamespace to_regoper to_regoperator to_regproc to_regprocedure to_regrole to_regtype
  to_regtypemod transaction_timestamp version xml xml_is_well_formed`);
