import { useMutation } from '@tanstack/react-query';
import type { MigrationEntry, MigrationText } from '../../../../../src/protocol.js';
import { catchUp } from '../../../api/follow-disk.js';
import { queryClient } from '../../../api/query-client.js';
import { request } from '../../../api/request.js';
import { href } from '../../../lib/url-state.js';
import { type Draft, drafts, setDraft } from './drafts.js';

export const routeOf = ({ filename }: MigrationEntry): string => href('/migrations/file', { filename });

interface Saving {
  isPending: boolean;
  error: Error | null;
  /** Writes the draft, if the file on disk still has this hash. */
  save(baseHash: string): void;
  /** Tries again, though the database could not say whether the file is applied. */
  saveAnyway(): void;
  discard(): void;
}

export function useSave(file: MigrationEntry): Saving {
  const draftSql = (): string | undefined => drafts.get().get(file.path)?.sql;
  const { mutate, reset, variables, isPending, error } = useMutation({
    mutationFn: (body: Draft & { yes: boolean }) => request<MigrationText>(routeOf(file), { method: 'PUT', body }),
    onSuccess(saved, { sql }) {
      queryClient.setQueryData([routeOf(file)], saved);
      // What was typed while the save ran stays a draft.
      const latest = draftSql() ?? sql;
      setDraft(file.path, latest === sql ? undefined : { sql: latest, baseHash: saved.hash });
    },
    onSettled: () => catchUp(),
  });
  function save(baseHash: string, yes = false): void {
    const sql = draftSql();
    if (sql !== undefined && !isPending) mutate({ sql, baseHash, yes });
  }
  return {
    isPending,
    error,
    save,
    saveAnyway: () => variables && save(variables.baseHash, true),
    discard() {
      setDraft(file.path, undefined);
      reset();
    },
  };
}
