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
