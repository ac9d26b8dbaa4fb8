import { inert } from './inert.js';

/** Jobs are recorded, so that a later migration can find and unschedule them. None ever runs. */
export const PG_CRON = `
create schema cron;
create table cron.job (
  jobid bigserial primary key, schedule text not null, command text not null, nodename text not null default 'localhost',
  nodeport integer not null default 5432, database text not null default current_database(),
  username text not null default current_user, active boolean not null default true, jobname text,
  constraint jobname_username_uniq unique (jobname, username)
);
create table cron.job_run_details (
  jobid bigint, runid bigserial primary key, job_pid integer, database text, username text, command text, status text,
  return_message text, start_time timestamptz, end_time timestamptz
);
create function cron.schedule(job_name text, schedule text, command text) returns bigint language sql as $$
  insert into cron.job (jobname, schedule, command) values ($1, $2, $3)
  on conflict (jobname, username) do update set schedule = $2, command = $3 returning jobid
$$;
create function cron.schedule(schedule text, command text) returns bigint language sql
  as $$ select cron.schedule(null, $1, $2) $$;
create function cron.schedule_in_database(
  job_name text, schedule text, command text, database text, username text default null, active boolean default true
) returns bigint language sql as $$ select cron.schedule($1, $2, $3) $$;
create function cron.unschedule(job_id bigint) returns boolean language sql
  as $$ delete from cron.job where jobid = $1; select true $$;
create function cron.unschedule(job_name text) returns boolean language sql
  as $$ delete from cron.job where jobname = $1; select true $$;
create function cron.alter_job(
  job_id bigint, schedule text default null, command text default null, database text default null,
  username text default null, active boolean default null
) returns void language sql as $$
  update cron.job set schedule = coalesce($2, job.schedule), command = coalesce($3, job.command), active = coalesce($6, job.active)
  where jobid = $1
$$;
`;

const MESSAGES = 'setof pgmq.message_record';
const noMessages = (signature: string): string =>
  `create function pgmq.${signature} returns ${MESSAGES} language plpgsql as $$ begin end $$;`;

/** Queues get their tables, which migrations secure and index. Messages go nowhere. */
export const PGMQ = `
create table pgmq.meta (
  queue_name varchar unique not null, is_partitioned boolean not null default false,
  is_unlogged boolean not null default false, created_at timestamptz not null default now()
);
create type pgmq.message_record as (
  msg_id bigint, read_ct integer, enqueued_at timestamptz, vt timestamptz, message jsonb, headers jsonb
);
create type pgmq.queue_record as (queue_name varchar, is_partitioned boolean, is_unlogged boolean, created_at timestamptz);
create type pgmq.metrics_result as (
  queue_name text, queue_length bigint, newest_msg_age_sec integer, oldest_msg_age_sec integer, total_messages bigint,
  scrape_time timestamptz, queue_visible_length bigint
);
create function pgmq.format_table_name(queue_name text, prefix text) returns text language sql
  as $$ select lower($2 || '_' || $1) $$;
create function pgmq.create(queue_name text) returns void language plpgsql as $$
declare
  columns constant text := 'read_ct integer not null default 0, enqueued_at timestamptz not null default now(),
    vt timestamptz not null default now(), message jsonb, headers jsonb';
begin
  execute format('create table if not exists pgmq.%I (msg_id bigint primary key generated always as identity, %s)',
    pgmq.format_table_name($1, 'q'), columns);
  execute format('create table if not exists pgmq.%I (msg_id bigint primary key, archived_at timestamptz not null default now(), %s)',
    pgmq.format_table_name($1, 'a'), columns);
  insert into pgmq.meta values ($1) on conflict do nothing;
end $$;
create function pgmq.create_non_partitioned(queue_name text) returns void language sql as $$ select pgmq.create($1) $$;
create function pgmq.create_unlogged(queue_name text) returns void language sql as $$ select pgmq.create($1) $$;
create function pgmq.create_partitioned(
  queue_name text, partition_interval text default '10000', retention_interval text default '100000'
) returns void language sql as $$ select pgmq.create($1) $$;
create function pgmq.drop_queue(queue_name text) returns boolean language plpgsql as $$
begin
  execute format('drop table if exists pgmq.%I, pgmq.%I', pgmq.format_table_name($1, 'q'), pgmq.format_table_name($1, 'a'));
  delete from pgmq.meta where meta.queue_name = $1;
  return found;
end $$;
create function pgmq.list_queues() returns setof pgmq.queue_record language sql as $$ select * from pgmq.meta $$;
${['', ', delay integer', ', delay timestamptz', ', headers jsonb', ', headers jsonb, delay integer']
  .map((more) => inert(`pgmq.send(queue_name text, msg jsonb${more})`, 'setof bigint', '0'))
  .join('\n')}
${inert('pgmq.send_batch(queue_name text, msgs jsonb[], delay integer default 0)', 'setof bigint', '0')}
${noMessages("read(queue_name text, vt integer, qty integer, conditional jsonb default '{}')")}
${noMessages(`read_with_poll(queue_name text, vt integer, qty integer, max_poll_seconds integer default 5,
  poll_interval_ms integer default 100, conditional jsonb default '{}')`)}
${noMessages('pop(queue_name text)')}
${noMessages('set_vt(queue_name text, msg_id bigint, vt integer)')}
${inert('pgmq.delete(queue_name text, msg_id bigint)', 'boolean', 'true')}
${inert('pgmq.delete(queue_name text, msg_ids bigint[])', 'setof bigint', 'unnest($2)')}
${inert('pgmq.archive(queue_name text, msg_id bigint)', 'boolean', 'true')}
${inert('pgmq.archive(queue_name text, msg_ids bigint[])', 'setof bigint', 'unnest($2)')}
${inert('pgmq.purge_queue(queue_name text)', 'bigint', '0')}
${inert('pgmq.metrics(queue_name text)', 'pgmq.metrics_result')}
${inert('pgmq.metrics_all()', 'setof pgmq.metrics_result')}
`;
