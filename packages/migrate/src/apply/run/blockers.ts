import type { Adapter } from '@sbtools/postgres';
import { listed, redactSecrets } from '@sbtools/sdk';

interface Blocker {
  pid: number;
  role: string | null;
  state: string | null;
  seconds: number | null;
  query: string | null;
}

const BLOCKERS = `
  select b.pid, b.usename as role, b.state, extract(epoch from now() - b.xact_start)::int as seconds, b.query
  from pg_catalog.pg_stat_activity waiting, pg_catalog.pg_stat_activity b
  where waiting.pid = $1 and waiting.wait_event_type = 'Lock' and b.pid = any(pg_catalog.pg_blocking_pids(waiting.pid))
  order by b.xact_start limit 3`;

function describe({ pid, role, state, seconds, query }: Blocker): string {
  // Another role's statement is hidden, and its state with it.
  const statement =
    state &&
    redactSecrets(query ?? '')
      .replace(/\s+/g, ' ')
      .slice(0, 80);
  const facts = [role, state, seconds !== null && `for ${seconds} s`, statement].filter(Boolean);
  return `process ${pid} (${facts.join(', ')})`;
}

/**
 * Finds the sessions that block the runner. A lock timeout does not name them, so a second session polls
 * pg_blocking_pids while a statement is slow.
 */
export class BlockerWatch {
  private observer: Promise<Adapter | undefined> | undefined;
  private polling: Promise<void> | undefined;
  private blockers: Blocker[] = [];

  constructor(
    private readonly adapter: Adapter,
    private readonly pid: number,
    private readonly lockTimeoutMs: number,
    private readonly sharedObserver?: () => Promise<Adapter | undefined>,
  ) {}

  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    this.blockers = [];
    const timer = setInterval(
      () => {
        this.polling ??= this.poll().finally(() => {
          this.polling = undefined;
        });
      },
      Math.min(this.lockTimeoutMs / 3, 250),
    );
    try {
      return await work();
    } finally {
      clearInterval(timer);
    }
  }

  /** The blocking sessions that were last seen. */
  names(): string | undefined {
    return this.blockers.length > 0 ? listed(this.blockers.map(describe)) : undefined;
  }

  async close(): Promise<void> {
    await this.polling;
    if (!this.sharedObserver) await (await this.observer)?.close();
  }

  /** Errors are ignored, since failing to name a blocker must not stop a migration. */
  private async poll(): Promise<void> {
    this.observer ??= (this.sharedObserver ?? this.adapter.openSession)?.().catch(() => undefined);
    const found = await (await this.observer)?.query<Blocker>(BLOCKERS, [this.pid]).catch(() => []);
    if (found?.length) this.blockers = found;
  }
}
