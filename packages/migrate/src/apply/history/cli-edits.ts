import type { Adapter } from '@sbtools/postgres';
import { redactSecrets } from '@sbtools/sdk';
import { isSameSql, splitStatements } from '@sbtools/sql/text';
import { readSupabaseStatements } from '../../ledger/supabase-history.js';
import type { HistoryEntry } from './compare.js';

/** The CLI cuts a file in its own way, so both texts are cut again. */
const normalized = (sql: string): string =>
  redactSecrets(
    splitStatements(sql)
      .map(({ text }) => text)
      .join(';'),
  );

/** The files that differ from what the Supabase CLI or another runner recorded, where that tool does not mind. */
export async function editedSinceCli(adapter: Adapter, entries: readonly HistoryEntry[]): Promise<HistoryEntry[]> {
  const candidates = entries.filter(({ file, applied }) => file && applied?.source === 'supabase');
  const recorded = await readSupabaseStatements(
    adapter,
    candidates.map(({ applied }) => applied?.version ?? ''),
  );
  return entries.filter(({ state, file, applied }) => {
    if (applied?.source !== 'supabase') return state === 'applied' && applied?.runnerRecord?.isEdited;
    const statements = recorded.get(applied?.version ?? '');
    return file && statements && !isSameSql(normalized(statements.join('\n;')), normalized(file.sql));
  });
}
