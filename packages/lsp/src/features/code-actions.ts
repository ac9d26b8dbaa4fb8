import { pathToFileURL } from 'node:url';
import { newAnalyzer } from '@sbtools/analyzer';
import { frozenMigrations, planFixes } from '@sbtools/fix';
import { CONFIG_FILE, type Finding, readTreeText } from '@sbtools/sdk';
import { applyEdits, modify } from 'jsonc-parser';
import { type CodeAction, CodeActionKind, type WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { LiveProject } from '../live-project.js';
import { diagnosticOf } from './diagnostics.js';

/** Quick fixes and waivers. A fix is worked out as `sbt fix` does it, unless the editor will ask for it when it is chosen. */
export async function actionsFor(
  live: LiveProject,
  findings: Finding[],
  document: TextDocument,
  isLazy: boolean,
): Promise<CodeAction[]> {
  const actions: CodeAction[] = [];
  if (findings.length === 0) return actions;
  const frozen = frozenMigrations(live.project);
  for (const finding of findings) {
    const { remedy, file = '', code } = finding;
    const common = { kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(finding, document)] };
    const isEditable = !frozen(file);
    const isInHistory = live.analyzerFor(file) === live.analyzerFor();
    if (remedy && isInHistory && (remedy.kind === 'migration' || (remedy.kind === 'edit' && isEditable))) {
      const action = {
        ...common,
        title: remedy.title,
        isPreferred: remedy.safety === 'safe',
        data: { uri: document.uri, finding },
      };
      const edit = isLazy ? undefined : await fixOf(live, finding);
      if (typeof edit !== 'string') actions.push({ ...action, edit });
    }
    const isInline = isEditable && /\.sql$/i.test(file);
    actions.push({
      ...common,
      title: isInline ? `Waive ${code} here` : `Waive ${code} in ${CONFIG_FILE}`,
      edit: isInline ? inlineWaiver(finding, document) : configWaiver(live, finding),
    });
  }
  return actions;
}

/** The edit that fixes one finding, or why there is none. */
export async function fixOf(
  live: LiveProject,
  { code, objectId, variant, file, line }: Finding,
): Promise<WorkspaceEdit | string> {
  const frozen = frozenMigrations(live.project);
  const { files, skipped } = await planFixes(live.project, {
    analyzer: newAnalyzer(live.ctx, live.store),
    unsafe: true,
    isWanted: (each) =>
      each.code === code &&
      each.objectId === objectId &&
      each.variant === variant &&
      each.file === file &&
      each.line === line,
    frozenBecause: async (path) => frozen(path),
  });
  return files.size > 0 ? replacing(live, files) : (skipped[0]?.reason ?? 'The finding is gone.');
}

/** It has no reason yet, and so does not count until one is typed. */
function inlineWaiver({ code, line = 1 }: Finding, document: TextDocument): WorkspaceEdit {
  const start = { line: line - 1, character: 0 };
  const text = document.getText({ start, end: { line, character: 0 } });
  const newText = `${/^[ \t]*/.exec(text)?.[0]}-- sbt-ignore ${code}: ${text.endsWith('\r\n') ? '\r\n' : '\n'}`;
  return { changes: { [document.uri]: [{ range: { start, end: start }, newText }] } };
}

function configWaiver(live: LiveProject, { code, objectId, file, subject }: Finding): WorkspaceEdit {
  const text = readTreeText(live.project.tree, live.absolute(CONFIG_FILE)) ?? '{}\n';
  const waiver = {
    code,
    object: objectId,
    file: subject === 'schema' ? undefined : file,
    reason: 'Accepted in the editor',
  };
  const edits = modify(text, ['waivers', -1], waiver, { formattingOptions: { insertSpaces: true, tabSize: 2 } });
  return replacing(live, new Map([[CONFIG_FILE, applyEdits(text, edits)]]));
}

/** Replaces only the stretch that differs, so that the cursor and the undo history stay useful. */
function replacing(live: LiveProject, files: ReadonlyMap<string, string>): WorkspaceEdit {
  const documentChanges = [...files].flatMap(([path, written]): NonNullable<WorkspaceEdit['documentChanges']> => {
    const uri = pathToFileURL(live.absolute(path)).href;
    const existing = readTreeText(live.project.tree, live.absolute(path));
    const [before, after] = [existing ?? '', written.replace(/^\ufeff/, '')];
    const lines = before.split(/(?<=\n)/);
    const newLines = after.split(/(?<=\n)/);
    while (lines.length > 0 && lines.at(-1) === newLines.at(-1) && newLines.pop() !== undefined) lines.pop();
    const kept = lines.findIndex((line, index) => line !== newLines[index]);
    const start = (kept < 0 ? lines : lines.slice(0, kept)).join('').length;
    const document = TextDocument.create(uri, 'sql', 0, before);
    const range = { start: document.positionAt(start), end: document.positionAt(lines.join('').length) };
    const edit = { textDocument: { uri, version: null }, edits: [{ range, newText: newLines.join('').slice(start) }] };
    return existing === undefined ? [{ kind: 'create', uri }, edit] : [edit];
  });
  return { documentChanges };
}
