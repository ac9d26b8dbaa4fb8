import type { Finding } from '@sbtools/sdk';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { DraftCheck, MigrationEntry } from '../../../../../src/protocol.js';
import { useGate } from '../../../api/queries.js';
import { request } from '../../../api/request.js';
import { useDebounced } from '../../../lib/use-debounced.js';

const TYPING_PAUSE_MS = 450;

export interface FileFindings {
  findings: readonly Finding[];
  /** While true, the findings are about an earlier text. */
  isChecking: boolean;
  error: Error | null;
}

/** What the gate finds in a file, or would find if `draft` were saved. */
export function useFileFindings(file: MigrationEntry, draft: string | undefined): FileFindings {
  const gate = useGate();
  const sql = useDebounced(draft, TYPING_PAUSE_MS);
  const check = useQuery({
    queryKey: ['draft', file.filename, sql],
    queryFn: ({ signal }) =>
      request<DraftCheck>('/migrations/check', { method: 'POST', body: { filename: file.filename, sql }, signal }),
    enabled: sql !== undefined,
    placeholderData: keepPreviousData,
    gcTime: 0,
    meta: { sources: ['files'] },
  });
  const source = draft === undefined ? gate : check;
  const all = (source.data ?? gate.data)?.findings;
  return {
    findings: useMemo(() => all?.filter((finding) => finding.file === file.path) ?? [], [all, file.path]),
    isChecking: source.isFetching || (draft !== undefined && sql !== draft),
    error: source.error,
  };
}
