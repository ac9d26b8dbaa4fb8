-- pg_dump of a database in which the first release applied the files of ledger.test.ts, with search_path=tenant_a.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA _sbt;
CREATE SCHEMA tenant_a;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE _sbt.artifacts (
    id bigint NOT NULL,
    name text NOT NULL,
    kind text NOT NULL,
    source_schema text NOT NULL,
    source_table text NOT NULL,
    source_column text,
    migration_id text NOT NULL,
    step_index integer NOT NULL,
    row_count bigint DEFAULT 0 NOT NULL,
    details json,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    restored_at timestamp with time zone,
    purged_at timestamp with time zone
);
ALTER TABLE _sbt.artifacts ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME _sbt.artifacts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE _sbt.corrections (
    id bigint NOT NULL,
    migration_id text NOT NULL,
    action text NOT NULL,
    made_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    made_by text DEFAULT SESSION_USER NOT NULL
);
ALTER TABLE _sbt.corrections ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME _sbt.corrections_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE _sbt.kept_1 (
    c1 text COLLATE pg_catalog."C",
    c2 text COLLATE pg_catalog."C"
);
CREATE TABLE _sbt.ledger_version (
    version integer NOT NULL
);
CREATE TABLE _sbt.migration_steps (
    migration_id text NOT NULL,
    id bigint NOT NULL,
    step_index integer NOT NULL,
    op_kind text NOT NULL,
    risk_level smallint NOT NULL,
    line integer,
    sql text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    elapsed_ms double precision NOT NULL,
    outcome text NOT NULL,
    error text,
    undo json,
    superseded boolean DEFAULT false NOT NULL,
    CONSTRAINT migration_steps_outcome_check CHECK ((outcome = ANY (ARRAY['ok'::text, 'failed'::text, 'skipped'::text])))
);
ALTER TABLE _sbt.migration_steps ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME _sbt.migration_steps_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE _sbt.migrations (
    id text NOT NULL,
    "position" bigint NOT NULL,
    version text,
    name text NOT NULL,
    path text,
    checksum text NOT NULL,
    source text NOT NULL,
    shared boolean NOT NULL,
    applied_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    applied_by text DEFAULT SESSION_USER NOT NULL,
    elapsed_ms double precision,
    risk_level smallint,
    ticket text,
    sbt_version text NOT NULL,
    CONSTRAINT migrations_source_check CHECK ((source = ANY (ARRAY['sbt'::text, 'repair'::text])))
);
ALTER TABLE _sbt.migrations ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME _sbt.migrations_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE _sbt.progress (
    migration_id text NOT NULL,
    steps_done integer NOT NULL,
    steps_hash text NOT NULL,
    in_flight json,
    updated_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
CREATE TABLE _sbt.schema_snapshots (
    id bigint NOT NULL,
    migration_id text NOT NULL,
    phase text NOT NULL,
    recorded_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    changes json NOT NULL,
    CONSTRAINT schema_snapshots_phase_check CHECK ((phase = ANY (ARRAY['before'::text, 'after'::text, 'baseline'::text])))
);
ALTER TABLE _sbt.schema_snapshots ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME _sbt.schema_snapshots_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tenant_a.t (
    id integer NOT NULL,
    total integer
);
INSERT INTO _sbt.artifacts OVERRIDING SYSTEM VALUE VALUES (1, 'tenant_a_t_note_softdrop', 'soft_drop_column', 'tenant_a', 't', 'note', '0002_drop', 0, 2, '{"formatVersion":1,"tableOid":127927,"columns":[{"name":"id","type":"integer","number":1,"isKey":true,"lastValue":null},{"name":"note","type":"text","number":3,"isKey":false,"lastValue":null}],"definition":{"tables":[{"id":"tenant_a.t","schema":"tenant_a","name":"t","owner":"postgres","grants":[],"kind":"table","columns":[{"name":"id","type":"integer","nullable":false},{"name":"total","type":"integer","nullable":true},{"name":"note","type":"text","nullable":true}],"constraints":[{"name":"t_pkey","type":"primary_key","columns":["id"],"definition":"PRIMARY KEY (id)","dependsOn":[{"kind":"table","id":"tenant_a.t","column":"id"}]}],"indexes":[],"rlsEnabled":false}],"policies":[],"triggers":[],"sequences":[],"types":[],"referrers":[]}}', '2026-12-20 05:06:33.677707+00', NULL, NULL);
INSERT INTO _sbt.kept_1 VALUES ('1', 'one');
INSERT INTO _sbt.kept_1 VALUES ('2', 'two');
INSERT INTO _sbt.ledger_version VALUES (1);
INSERT INTO _sbt.migration_steps OVERRIDING SYSTEM VALUE VALUES ('0001_t', 1, 0, 'createTable', 0, 1, 'create table t (id int primary key, total int, note text)', '2026-12-20 05:06:30.889+00', 12.2, 'ok', NULL, '{"events":[{"kind":"create","table":{"schema":"public","name":"t"}}]}', false);
INSERT INTO _sbt.migration_steps OVERRIDING SYSTEM VALUE VALUES ('0001_t', 2, 1, 'insert', 1, 2, 'insert into t values (1, 5, ''one''), (2, 5, ''two'')', '2026-12-20 05:06:30.902+00', 8.8, 'ok', NULL, '{"events":[{"kind":"write","table":{"schema":"public","name":"t"},"verb":"insert"}]}', false);
INSERT INTO _sbt.migration_steps OVERRIDING SYSTEM VALUE VALUES ('0002_drop', 3, 0, 'dropColumn', 4, 1, 'alter table tenant_a.t drop column note', '2026-12-20 05:06:33.496+00', 267.6, 'ok', NULL, '{"events":[{"kind":"drop","table":{"schema":"tenant_a","name":"t"},"column":"note"}],"artifacts":[{"name":"tenant_a_t_note_softdrop","loss":{"kind":"dropColumn","schema":"tenant_a","table":"t","column":"note"}}]}', false);
INSERT INTO _sbt.migration_steps OVERRIDING SYSTEM VALUE VALUES ('0003_index', 4, 0, 'insert', 1, 1, 'insert into t values (3, 6)', '2026-12-20 05:06:33.867+00', 5.5, 'ok', NULL, '{"events":[{"kind":"irreversible","what":"writes through t"}]}', false);
INSERT INTO _sbt.migration_steps OVERRIDING SYSTEM VALUE VALUES ('0003_index', 5, 1, 'addIndex', 1, 2, 'create unique index concurrently t_total on t (total)', '2026-12-20 05:06:33.901+00', 15.6, 'failed', 'migrations/0003_index.sql:2: could not create unique index "t_total". Key (total)=(5) is duplicated.', NULL, false);
INSERT INTO _sbt.migrations OVERRIDING SYSTEM VALUE VALUES ('0001_t', 1, '0001', 't', 'migrations/0001_t.sql', 'sha256:1155c65fd4fe7ec6f8458602df7b344a7187884bb902a298460268368a938f94', 'sbt', false, '2026-12-20 05:06:31.018608+00', 'postgres', 59, 1, NULL, '0.1.0');
INSERT INTO _sbt.migrations OVERRIDING SYSTEM VALUE VALUES ('0002_drop', 2, '0002', 'drop', 'migrations/0002_drop.sql', 'sha256:9427fbbf79d38c02749999719022d5a0a67dcd4deb03920518f94849120a683e', 'sbt', false, '2026-12-20 05:06:33.844057+00', 'postgres', 284, 4, NULL, '0.1.0');
INSERT INTO _sbt.progress VALUES ('0003_index', 1, 'sha256:c52bae351af71a183062c916aa4f4db48eafbfd2af3784e291f87f996ecd372c', '{"hash":"sha256:f0a01f3ff98cc058174d8c583a012f26f21f391147599d4d53bf2eaf9cfbba5c","before":[127932]}', '2026-12-20 05:06:33.921178+00');
INSERT INTO _sbt.schema_snapshots OVERRIDING SYSTEM VALUE VALUES (1, 'baseline', 'baseline', '2026-12-20 05:06:30.847788+00', '{"schemas public":{"schemas":[{"id":"public","name":"public","owner":"pg_database_owner","grants":[{"grantee":"public","privileges":["USAGE"]}],"comment":"standard public schema"}]},"schemas tenant_a":{"schemas":[{"id":"tenant_a","name":"tenant_a","owner":"postgres","grants":[]}]},"roles anon":{"roles":[{"id":"anon","name":"anon","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles authenticated":{"roles":[{"id":"authenticated","name":"authenticated","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles authenticator":{"roles":[{"id":"authenticator","name":"authenticator","superuser":false,"bypassRls":false,"inherit":false,"login":false,"memberOf":[{"role":"anon","inherit":false},{"role":"authenticated","inherit":false},{"role":"service_role","inherit":false}]}]},"roles dashboard_user":{"roles":[{"id":"dashboard_user","name":"dashboard_user","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles pgbouncer":{"roles":[{"id":"pgbouncer","name":"pgbouncer","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles pgsodium_keyholder":{"roles":[{"id":"pgsodium_keyholder","name":"pgsodium_keyholder","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles pgsodium_keyiduser":{"roles":[{"id":"pgsodium_keyiduser","name":"pgsodium_keyiduser","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles pgsodium_keymaker":{"roles":[{"id":"pgsodium_keymaker","name":"pgsodium_keymaker","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles postgres":{"roles":[{"id":"postgres","name":"postgres","superuser":true,"bypassRls":true,"inherit":true,"login":true,"memberOf":[]}]},"roles service_role":{"roles":[{"id":"service_role","name":"service_role","superuser":false,"bypassRls":true,"inherit":true,"login":false,"memberOf":[]}]},"roles supabase_admin":{"roles":[{"id":"supabase_admin","name":"supabase_admin","superuser":false,"bypassRls":true,"inherit":true,"login":false,"memberOf":[]}]},"roles supabase_auth_admin":{"roles":[{"id":"supabase_auth_admin","name":"supabase_auth_admin","superuser":false,"bypassRls":false,"inherit":false,"login":false,"memberOf":[]}]},"roles supabase_etl_admin":{"roles":[{"id":"supabase_etl_admin","name":"supabase_etl_admin","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles supabase_functions_admin":{"roles":[{"id":"supabase_functions_admin","name":"supabase_functions_admin","superuser":false,"bypassRls":false,"inherit":false,"login":false,"memberOf":[]}]},"roles supabase_read_only_user":{"roles":[{"id":"supabase_read_only_user","name":"supabase_read_only_user","superuser":false,"bypassRls":true,"inherit":true,"login":false,"memberOf":[]}]},"roles supabase_realtime_admin":{"roles":[{"id":"supabase_realtime_admin","name":"supabase_realtime_admin","superuser":false,"bypassRls":false,"inherit":false,"login":false,"memberOf":[]}]},"roles supabase_replication_admin":{"roles":[{"id":"supabase_replication_admin","name":"supabase_replication_admin","superuser":false,"bypassRls":false,"inherit":true,"login":false,"memberOf":[]}]},"roles supabase_storage_admin":{"roles":[{"id":"supabase_storage_admin","name":"supabase_storage_admin","superuser":false,"bypassRls":false,"inherit":false,"login":false,"memberOf":[]}]},"graph":{"formatVersion":1,"postgresVersion":15,"migrationRole":"postgres"}}');
INSERT INTO _sbt.schema_snapshots OVERRIDING SYSTEM VALUE VALUES (2, '0001_t', 'before', '2026-12-20 05:06:31.028942+00', '{}');
INSERT INTO _sbt.schema_snapshots OVERRIDING SYSTEM VALUE VALUES (3, '0001_t', 'after', '2026-12-20 05:06:31.028989+00', '{"relation tenant_a.t":{"tables":[{"id":"tenant_a.t","schema":"tenant_a","name":"t","owner":"postgres","grants":[],"kind":"table","columns":[{"name":"id","type":"integer","nullable":false},{"name":"total","type":"integer","nullable":true},{"name":"note","type":"text","nullable":true}],"constraints":[{"name":"t_pkey","type":"primary_key","columns":["id"],"definition":"PRIMARY KEY (id)","dependsOn":[{"kind":"table","id":"tenant_a.t","column":"id"}]}],"indexes":[],"rlsEnabled":false}]}}');
INSERT INTO _sbt.schema_snapshots OVERRIDING SYSTEM VALUE VALUES (4, '0002_drop', 'before', '2026-12-20 05:06:33.86493+00', '{}');
INSERT INTO _sbt.schema_snapshots OVERRIDING SYSTEM VALUE VALUES (5, '0002_drop', 'after', '2026-12-20 05:06:33.865024+00', '{"relation tenant_a.t":{"tables":[{"id":"tenant_a.t","schema":"tenant_a","name":"t","owner":"postgres","grants":[],"kind":"table","columns":[{"name":"id","type":"integer","nullable":false},{"name":"total","type":"integer","nullable":true}],"constraints":[{"name":"t_pkey","type":"primary_key","columns":["id"],"definition":"PRIMARY KEY (id)","dependsOn":[{"kind":"table","id":"tenant_a.t","column":"id"}]}],"indexes":[],"rlsEnabled":false}]}}');
INSERT INTO _sbt.schema_snapshots OVERRIDING SYSTEM VALUE VALUES (6, '0003_index', 'before', '2026-12-20 05:06:33.877211+00', '{}');
INSERT INTO tenant_a.t VALUES (1, 5);
INSERT INTO tenant_a.t VALUES (2, 5);
INSERT INTO tenant_a.t VALUES (3, 6);
SELECT pg_catalog.setval('_sbt.artifacts_id_seq', 1, true);
SELECT pg_catalog.setval('_sbt.corrections_id_seq', 1, false);
SELECT pg_catalog.setval('_sbt.migration_steps_id_seq', 5, true);
SELECT pg_catalog.setval('_sbt.migrations_position_seq', 2, true);
SELECT pg_catalog.setval('_sbt.schema_snapshots_id_seq', 6, true);
ALTER TABLE ONLY _sbt.artifacts
    ADD CONSTRAINT artifacts_name_key UNIQUE (name);
ALTER TABLE ONLY _sbt.artifacts
    ADD CONSTRAINT artifacts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY _sbt.corrections
    ADD CONSTRAINT corrections_pkey PRIMARY KEY (id);
ALTER TABLE ONLY _sbt.ledger_version
    ADD CONSTRAINT ledger_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY _sbt.migration_steps
    ADD CONSTRAINT migration_steps_pkey PRIMARY KEY (migration_id, id);
ALTER TABLE ONLY _sbt.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY _sbt.progress
    ADD CONSTRAINT progress_pkey PRIMARY KEY (migration_id);
ALTER TABLE ONLY _sbt.schema_snapshots
    ADD CONSTRAINT schema_snapshots_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tenant_a.t
    ADD CONSTRAINT t_pkey PRIMARY KEY (id);
ALTER TABLE _sbt.kept_1 ENABLE ROW LEVEL SECURITY;
