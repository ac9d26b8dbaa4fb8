import type { FoldEvent } from '@sbtools/sql/fold';

// SQL that is put together at run time cannot be followed. Its pieces still show what kind of statement it is.

function builds(verbs: string): (code: string) => boolean {
  const piece = new RegExp(`(\\bexecute\\b[^;]{0,400}|:=[^;]{0,400}|'\\s*)\\b(${verbs})\\b`, 'i');
  return (code) => /\bexecute\b/i.test(code) && piece.test(code);
}

export const buildsDestruction: (code: string) => boolean = builds(
  "drop\\s+(table|column|schema|owned)|(?<=['$]\\s*)truncate|delete\\s+from",
);

export const buildsWrite: (code: string) => boolean = builds("insert\\s+into|merge\\s+into|(?<=['$]\\s*)(update|copy)");

/** The text of a block, or of the functions that a statement calls. */
export function codeRunBy({ change, catalog, text }: FoldEvent): string {
  if (change.kind === 'do' || change.kind === 'opaque') return text();
  const calls = change.kind === 'select' ? (change.uses.calls ?? []) : [];
  return calls.flatMap((call) => catalog.functions(call).map(({ body }) => body)).join(';');
}
