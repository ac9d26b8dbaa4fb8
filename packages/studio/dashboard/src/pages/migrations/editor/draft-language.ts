import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { sql } from '@codemirror/lang-sql';
import type { Extension } from '@codemirror/state';
import type { DraftCompletions } from '../../../../../src/protocol.js';
import { request } from '../../../api/request.js';
import { postgres } from '../../../sql/dialect.js';

/** PostgreSQL, with names from the schema as it stands at the cursor of one migration. */
export function draftLanguage(filename: string): Extension {
  async function autocomplete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\w.]+/)) return null;
    const body = { filename, sql: context.state.doc.toString(), offset: context.pos };
    const { start, items } = await request<DraftCompletions>('/migrations/complete', { method: 'POST', body });
    return {
      from: start,
      options: items.map(({ label, insert, detail }) => ({ label, apply: insert, detail })),
      validFor: /^\w*$/,
    };
  }
  return [sql({ dialect: postgres }), postgres.language.data.of({ autocomplete })];
}
