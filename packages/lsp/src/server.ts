import { pathToFileURL } from 'node:url';
import type { SourceLocation } from '@sbtools/schema';
import { findingSchema, type GlobalOptions, SBT_VERSION } from '@sbtools/sdk';
import {
  CodeActionKind,
  CompletionItemKind,
  createConnection,
  type Location,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node.js';
import * as z from 'zod';
import { actionsFor, fixOf } from './features/code-actions.js';
import { type Completion, completionsAt } from './features/completion.js';
import { hoverAt } from './features/hover.js';
import type { Cursor } from './features/name-at.js';
import { definitionsAt, referencesAt } from './features/references.js';
import { OpenDocuments, type OpenFile } from './open-documents.js';
import { type ContextOpener, Workspace } from './workspace.js';

const KINDS: Record<Completion['kind'], CompletionItemKind> = {
  column: CompletionItemKind.Field,
  table: CompletionItemKind.Class,
  view: CompletionItemKind.Interface,
  function: CompletionItemKind.Function,
  type: CompletionItemKind.Enum,
  schema: CompletionItemKind.Module,
  role: CompletionItemKind.Constant,
  policy: CompletionItemKind.Reference,
};

const actionDataSchema = z.object({ uri: z.string(), finding: findingSchema });

/** Speaks the Language Server Protocol on standard input and output, until the editor ends the process. */
export function serve(openContext: ContextOpener, options: GlobalOptions): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new OpenDocuments(connection, new Workspace(openContext, options));
  let resolvesEdits = false;

  connection.onInitialize(({ capabilities }) => {
    resolvesEdits = capabilities.textDocument?.codeAction?.resolveSupport?.properties.includes('edit') === true;
    return {
      serverInfo: { name: 'sbt', version: SBT_VERSION },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
        completionProvider: { triggerCharacters: ['.'] },
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
      },
    };
  });

  /** Another server knows the application's own language, so a cursor there gets no answer. A fault is in the diagnostics. */
  const atCursor =
    <Result>(answer: (file: OpenFile, cursor: Cursor) => Promise<Result>) =>
    ({ textDocument: { uri }, position }: TextDocumentPositionParams, token: { isCancellationRequested: boolean }) =>
      documents
        .ask(uri, async (file) => {
          if (token.isCancellationRequested || !/\.sql$/i.test(file.path)) return undefined;
          return answer(file, {
            path: file.path,
            text: file.document.getText(),
            offset: file.document.offsetAt(position),
          });
        })
        .catch(() => undefined);

  connection.onCompletion(
    atCursor(async ({ live, document }, cursor) => {
      const { start, items } = await completionsAt(live, cursor);
      const range = { start: document.positionAt(start), end: document.positionAt(cursor.offset) };
      return items.map(({ label, insert, kind, detail }, index) => ({
        label,
        detail,
        kind: KINDS[kind],
        sortText: String(index).padStart(6, '0'),
        textEdit: { range, newText: insert },
      }));
    }),
  );
  connection.onHover(
    atCursor(async ({ live }, cursor) => {
      const value = await hoverAt(live, cursor);
      return value === undefined ? undefined : { contents: { kind: 'markdown' as const, value } };
    }),
  );
  connection.onDefinition(atCursor(async (file, cursor) => locationsOf(file, await definitionsAt(file.live, cursor))));
  connection.onReferences(atCursor(async (file, cursor) => locationsOf(file, await referencesAt(file.live, cursor))));

  connection.onCodeAction(({ textDocument: { uri }, range }) =>
    documents
      .ask(uri, async ({ live, path, document }) => {
        const findings = (await live.quickFindingsIn(path)).findings.filter(
          ({ line = 1, endLine = line }) => line - 1 <= range.end.line && range.start.line < endLine,
        );
        return actionsFor(live, findings, document, resolvesEdits);
      })
      .catch(() => []),
  );
  connection.onCodeActionResolve(async (action) => {
    const { data } = actionDataSchema.safeParse(action.data);
    if (!data || action.edit) return action;
    const edit = await documents.ask(data.uri, ({ live }) => fixOf(live, data.finding));
    if (typeof edit === 'object') return { ...action, edit };
    throw new ResponseError(LSPErrorCodes.RequestFailed, `sbt cannot fix this. ${edit ?? ''}`);
  });
  connection.listen();
}

const locationsOf = ({ live }: OpenFile, places: SourceLocation[]): Location[] =>
  places.map(({ file, line, column = 1 }) => {
    const start = { line: line - 1, character: column - 1 };
    return { uri: pathToFileURL(live.absolute(file)).href, range: { start, end: start } };
  });
