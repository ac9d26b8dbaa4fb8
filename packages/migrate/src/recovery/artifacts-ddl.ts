/** A purged artifact keeps its row, so that its name, which the ledger's steps hold, is never given out again. */
export const ARTIFACTS_DDL = `
  create table _sbt.artifacts (
    id bigint generated always as identity primary key,
    name text not null unique,
    kind text not null,
    source_schema text not null,
    source_table text not null,
    source_column text,
    migration_id text not null,
    step_index integer not null,
    row_count bigint not null default 0,
    details json,
    created_at timestamptz not null default clock_timestamp(),
    restored_at timestamptz,
    purged_at timestamptz)`;
