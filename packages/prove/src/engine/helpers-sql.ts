/** With triggers off, rows are stored exactly as given and in any order. */
export const TRIGGERS_OFF = 'set local session_replication_role = replica';
export const TRIGGERS_ON = 'set local session_replication_role = origin';

export const withoutTriggers = (sql: string): string => `${TRIGGERS_OFF};\n${sql};\n${TRIGGERS_ON}`;

const MAX_ROWS = 500;
const MAX_LOG_LENGTH = 200_000;
const MAX_TRIGGER_DEPTH = 12;

/** The log of changes is a setting, because that is undone with the statement and needs no privilege. */
export const HELPERS_SQL = `
create schema sbt_proof;

create function sbt_proof.log_change() returns trigger language plpgsql as $$
declare
  log text := current_setting('sbt_proof.changes', true);
begin
  if pg_trigger_depth() > ${MAX_TRIGGER_DEPTH} then
    raise 'a trigger fires itself without end' using errcode = 'statement_too_complex';
  end if;
  if length(log) < ${MAX_LOG_LENGTH} then
    perform set_config('sbt_proof.changes', log || ',' || json_build_array(tg_relid::text, pg_trigger_depth(),
      case when tg_op <> 'INSERT' then old::text end, case when tg_op <> 'DELETE' then new::text end)::text, true);
  end if;
  return null;
end $$;

create function sbt_proof.attempt(before text, login text, statement text, returns_rows boolean, keep boolean)
returns json language plpgsql as $$
declare
  runner text := session_user;
  row_total bigint; output text; changes text; code text; message text; constraint_ text; column_ text;
begin
  begin
    if before <> '' then execute before; end if;
    perform set_config('sbt_proof.changes', '', true);
    if login <> '' then execute login; end if;
    if returns_rows then
      execute 'select count(*), string_agg(sbt_row::text, chr(10)) from (select * from (' || statement
        || ') sbt_rows limit ${MAX_ROWS}) sbt_row' into row_total, output;
    else
      execute statement;
      get diagnostics row_total = row_count;
    end if;
    set constraints all immediate;
    changes := current_setting('sbt_proof.changes');
    if not keep then raise sqlstate 'SB000'; end if;
    set constraints all deferred;
    if session_user <> runner then perform set_config('session_authorization', runner, true); end if;
    perform set_config('role', 'none', true);
  exception
    when sqlstate 'SB000' then null;
    when others or query_canceled or assert_failure then
      get stacked diagnostics code = returned_sqlstate, message = message_text,
        constraint_ = constraint_name, column_ = column_name;
      return json_build_object('error',
        json_build_object('code', code, 'message', message, 'constraint', constraint_, 'column', column_));
  end;
  return json_build_object('count', row_total, 'output', output, 'changes', ('[' || substr(changes, 2) || ']')::json);
end $$;

create function sbt_proof.is_valid(value text, type text) returns boolean language plpgsql as $$
begin
  execute format('select (%L::%s)::text', value, type);
  return true;
exception when others then
  return false;
end $$;`;

/** Its name sorts first, so that it fires before a trigger that would recurse. */
export const watchSql = (table: string): string =>
  `create trigger "!sbt_proof" after insert or update or delete on ${table}
   for each row execute function sbt_proof.log_change();
   alter table ${table} enable always trigger "!sbt_proof"`;
