import { dollarQuote, qualifiedName } from '@sbtools/schema';

type Relation = { schema: string; name: string };

/**
 * Statements that lock tables without making their users queue, under any runner. The weak lock comes first because it
 * can outwait autovacuum while writes go on. The strong one gives up sooner than a deadlock is detected, so the
 * application's transaction is never the one that fails. Views come first, as they do for a query that reads one.
 */
export function lockBriefly(tables: readonly Relation[], views: readonly Relation[] = []): string[] {
  const list = (relations: readonly Relation[]): string => [...new Set(relations.map(qualifiedName))].join(', ');
  const body = `
begin
  set local lock_timeout = '1min';
  lock table ${list(tables)} in share update exclusive mode;
  set local lock_timeout = '100ms';
  for attempt in 1..200 loop
    begin
      lock table ${list([...views, ...tables])} in access exclusive mode;
      exit;
    exception when lock_not_available or deadlock_detected then
      if attempt = 200 then raise; end if;
      perform pg_sleep(0.2);
    end;
  end loop;
end
`;
  return [
    `-- Asks for the lock for 100 ms at a time, so that other sessions never queue for longer.\ndo ${dollarQuote(body)}`,
    "set local lock_timeout = '500ms'",
  ];
}

/** For statements whose lock lets writes go on. */
export const WAIT_PATIENTLY = "set local lock_timeout = '1min'";
