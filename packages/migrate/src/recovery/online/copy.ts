import { dollarQuote, objectId, qualifiedName, quoteIdent } from '@sbtools/schema';
import { TOKEN_LOCK_CLASS } from '../../ledger/lock-keys.js';
import type { DataLoss, Storage } from '../artifact.js';
import { ownRows } from '../live-table.js';
import { asText, TEXT_SETTINGS } from '../session-settings.js';
import { type CopySource, copySources, textValuesSql } from '../sources.js';
import {
  giveToLedgerOwnerSql,
  isPublished,
  materializeSql,
  newStorageName,
  restrictSql,
  textColumnsSql,
} from '../storage.js';
import { byPages, inPages } from './progress.js';
import type { Workspace } from './workspace.js';

/**
 * Changes with whatever can alter the values without firing the trigger: TRUNCATE, a rewrite, a partition that comes or
 * goes, a trigger that was disabled for a while, a new type or enum label, or the loss of the token's lock.
 */
const FINGERPRINT = `
  select concat_ws('|',
    (select string_agg(concat_ws(' ', c.oid, c.relfilenode, t.xmin, t.tgenabled), ',' order by c.oid)
     from pg_class c left join pg_trigger t on t.tgrelid = c.oid and t.tgname = $2
     where c.oid in (select $1::oid union select relid from pg_partition_tree($1::oid::regclass))),
    (select string_agg(concat_ws(' ', attnum, atttypid, atttypmod,
       (select string_agg(enumlabel, ' ' order by oid) from pg_enum where enumtypid = atttypid)), ',' order by attnum)
     from pg_attribute where attrelid = $1::oid and attnum = any($3::int2[])),
    (select count(*) from pg_locks where locktype = 'advisory' and pid = pg_backend_pid() and mode = 'ExclusiveLock'
       and classid = ${TOKEN_LOCK_CLASS} and objid = $4::oid)) as fingerprint`;

const CANNOT_HAVE_TRIGGER = `
  select from pg_class where oid in (select $1::oid union select relid from pg_partition_tree($1::oid::regclass))
    and (relkind = 'f' or not pg_has_role(relowner, 'usage'))`;

/** Forced row-level security can be lifted only under a lock, and a trigger does not see a virtual column. */
export const canCopyOnline = async (adapter: Workspace['adapter'], { table, columns }: CopySource): Promise<boolean> =>
  !table.isRlsForced &&
  columns.length > 0 &&
  !columns.some(({ isVirtual }) => isVirtual) &&
  (await adapter.query(CANNOT_HAVE_TRIGGER, [table.oid])).length === 0;

/**
 * A copy made while writes go on. A trigger logs each row that is added or removed after the copy's snapshot. The log
 * becomes part of the artifact, so nothing has to be caught up under the lock, and the table needs no key.
 */
export class OnlineCopy {
  private readonly rows: string;
  private readonly log: string;
  /** The name of the trigger and of its function. */
  private readonly trigger: string;
  private readonly name = newStorageName();
  /** `finish` has been called, and so the trigger dropped. */
  wasFinished = false;
  private rowCount = 0;
  private fingerprint = '';

  private constructor(
    private readonly workspace: Workspace,
    private readonly source: CopySource,
    private readonly isView: boolean,
  ) {
    [this.rows, this.log, this.trigger] = [workspace.newName(), workspace.newName(), workspace.newName()];
  }

  /** Call it outside a transaction. */
  static async make(workspace: Workspace, source: CopySource): Promise<OnlineCopy> {
    await workspace.open();
    const copy = new OnlineCopy(workspace, source, await isPublished(workspace.adapter));
    await workspace.alter(source.table.oid, () => copy.startLogging());
    await workspace.transaction(() => copy.copyRows(), { isolation: 'repeatable read' });
    return copy;
  }

  get tableOid(): number {
    return this.source.table.oid;
  }

  isOf({ table, columns }: CopySource): boolean {
    const numbers = (some: CopySource['columns']): string => some.map(({ number }) => number).join();
    return table.oid === this.source.table.oid && numbers(columns) === numbers(this.source.columns);
  }

  /** No transaction that changes the table may commit before this has run, since the trigger names its columns. */
  get dropTriggerSql(): string {
    return `drop function if exists _sbt.${this.trigger}() cascade`;
  }

  /** Makes the copy permanent, once the table is locked. Gives nothing if it may have missed a change. */
  async finish(now: CopySource): Promise<{ storage: Storage; rowCount: number } | undefined> {
    const { adapter } = this.workspace;
    const { name, isView, log } = this;
    this.wasFinished = true;
    const [changes] = await adapter.query<{
      fingerprint: string;
      count: number;
      net: number;
      hasFailed: boolean;
      hasWritten: boolean;
    }>(
      `select (${FINGERPRINT}), count(*)::float8 as count, coalesce(sum(sign), 0)::float8 as net, bool_or(sign = 0) as "hasFailed",
        current_setting('sbt.${this.trigger}', true) = 'written' as "hasWritten" from _sbt.${log}`,
      this.fingerprintParams,
    );
    const isRenamed = now.columns.some((column, index) => column.name !== this.source.columns[index]?.name);
    if (changes?.fingerprint !== this.fingerprint || changes.hasFailed || (changes.hasWritten && isRenamed)) {
      await adapter.exec(this.dropTriggerSql);
      return undefined;
    }
    const hasChanges = changes.count > 0;
    const script = [this.dropTriggerSql, `alter table _sbt.${this.rows} rename to ${name}`];
    if (isView) script.push(`alter function _sbt.${this.rows}() rename to ${name}`);
    if (hasChanges) {
      script.push(
        isView
          ? materializeSql(log, `${name}_changes`, this.logColumnsSql)
          : `alter table _sbt.${log} rename to ${name}_changes`,
      );
    }
    await adapter.exec(script.join(';\n'));
    return {
      storage: { name, positions: [...now.columns.keys()], hasChanges, isView },
      rowCount: this.rowCount + changes.net,
    };
  }

  private get logColumnsSql(): string {
    return `${textColumnsSql(this.source.columns.length)}, sign smallint`;
  }

  private triggerBody(runnerPid: number): string {
    const { columns } = this.source;
    const values = (row: string): string =>
      `array[${columns.map(({ name }) => asText(`${row}.${quoteIdent(name)}`)).join(', ')}]`;
    const insert = (array: string, sign: number): string =>
      `insert into _sbt.${this.log} values (${columns.map((_, index) => `${array}[${index + 1}]`).join(', ')}, ${sign});`;
    const record = `
      if tg_op <> 'INSERT' then removed := ${values('old')}; end if;
      if tg_op <> 'DELETE' then added := ${values('new')}; end if;
      if removed = added then return null; end if;
      if removed is not null then ${insert('removed', -1)} end if;
      if added is not null then ${insert('added', 1)} end if;`;
    // The migration itself may have renamed a column. Once sbt has gone, its lock is free and the trigger does nothing.
    return `
      declare removed text[]; added text[];
      begin
        if pg_backend_pid() = ${runnerPid} then
          perform set_config('sbt.${this.trigger}', 'written', true);
          begin ${record} exception when others then insert into _sbt.${this.log} (sign) values (0); end;
        elsif not pg_try_advisory_xact_lock_shared(${TOKEN_LOCK_CLASS}, ${this.workspace.token}) then ${record}
        end if;
        return null;
      end`;
  }

  private async startLogging(): Promise<void> {
    const { adapter } = this.workspace;
    const { trigger, log } = this;
    const [session] = await adapter.query<{ pid: number }>('select pg_backend_pid() as pid');
    const settings = Object.entries(TEXT_SETTINGS).map(([name, value]) => `set ${name} = '${value}'`);
    const table = qualifiedName(this.source.table);
    // ALWAYS covers the writes of a subscription, and of sessions that act as a replica.
    await adapter.exec(`
      create ${this.isView ? 'unlogged' : ''} table _sbt.${log} (${this.logColumnsSql}) with (autovacuum_enabled = off);
      ${restrictSql(`_sbt.${log}`)};
      create function _sbt.${trigger}() returns trigger language plpgsql security definer ${settings.join(' ')}
        as ${dollarQuote(this.triggerBody(session?.pid ?? 0))};
      ${giveToLedgerOwnerSql(`function _sbt.${trigger}()`)};
      create trigger ${trigger} after insert or update or delete on ${table} for each row execute function _sbt.${trigger}();
      alter table ${table} enable always trigger ${trigger}`);
    const [start] = await adapter.query<{ fingerprint: string }>(FINGERPRINT, this.fingerprintParams);
    this.fingerprint = start?.fingerprint ?? '';
  }

  private async copyRows(): Promise<void> {
    const { workspace, isView, rows } = this;
    const { adapter } = workspace;
    const { table, columns } = this.source;
    const target = isView ? workspace.newName() : rows;
    const columnsSql = textColumnsSql(columns.length);
    // The writes that this snapshot sees are in the copy already. An autovacuum would delay the rename under the lock.
    await adapter.exec(`delete from _sbt.${this.log};
      create ${isView ? 'unlogged' : ''} table _sbt.${target} (${columnsSql}) with (autovacuum_enabled = off)`);
    this.rowCount = await byPages(
      workspace,
      `Copying ${objectId(table.schema, table.name)}`,
      qualifiedName(table),
      async (from, to) => {
        const rowsSql = `select ${textValuesSql(columns, 'live')} from ${ownRows(table)} live where ${inPages('live', from, to)}`;
        return (await adapter.exec(`insert into _sbt.${target} ${rowsSql}`)).rowCount;
      },
    );
    await adapter.exec(isView ? materializeSql(target, rows, columnsSql, this.name) : restrictSql(`_sbt.${rows}`));
  }

  private get fingerprintParams(): unknown[] {
    const { table, columns } = this.source;
    return [table.oid, this.trigger, columns.map(({ number }) => number), this.workspace.token];
  }
}

/** Copies the large tables among these losses, for `keepData` to finish. Call it outside a transaction. */
export async function copyOnline(workspace: Workspace, losses: readonly DataLoss[]): Promise<OnlineCopy[]> {
  const { adapter } = workspace;
  if (losses.length === 0 || adapter.kind !== 'server') return [];
  const sources = await workspace.withLockRetries(() =>
    workspace.transaction(async () => {
      const large: CopySource[] = [];
      for (const source of await copySources(adapter, losses))
        if (workspace.isLarge(source.table) && (await canCopyOnline(adapter, source))) large.push(source);
      return large;
    }),
  );
  const copies: OnlineCopy[] = [];
  for (const source of sources) copies.push(await OnlineCopy.make(workspace, source));
  return copies;
}
