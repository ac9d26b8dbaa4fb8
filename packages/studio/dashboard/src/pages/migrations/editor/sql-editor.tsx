import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Text } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Finding } from '@sbtools/sdk';
import { type ReactNode, useEffect, useMemo } from 'react';
import { useEditor } from '../../../sql/use-editor.js';
import { draftLanguage } from './draft-language.js';

const CODE_EDITING = [
  lintGutter(),
  lineNumbers(),
  highlightActiveLine(),
  search({ top: true }),
  keymap.of([...searchKeymap, ...lintKeymap]),
  placeholder('Write SQL. Tables and columns complete as you type.'),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ 'aria-label': 'Migration SQL', tabindex: '0' }),
];

const lineAt = (doc: Text, line: number): ReturnType<Text['line']> => doc.line(Math.min(Math.max(line, 1), doc.lines));

function diagnosticOf({ line = 1, column = 1, severity, code, message }: Finding, doc: Text): Diagnostic {
  const { from, to } = lineAt(doc, line);
  return { from: Math.min(from + column - 1, to), to, severity, source: code, message };
}

interface Props {
  filename: string;
  value: string;
  readOnly: boolean;
  findings: readonly Finding[];
  /** A new object moves the cursor, even to the same line. */
  jump: { line: number } | undefined;
  onChange(value: string): void;
}

export function SqlEditor({ filename, value, readOnly, findings, jump, onChange }: Props): ReactNode {
  const language = useMemo(() => draftLanguage(filename), [filename]);
  const extensions = useMemo(() => [CODE_EDITING, language, EditorState.readOnly.of(readOnly)], [language, readOnly]);
  const { parent, view } = useEditor({ value, extensions, onChange });

  useEffect(() => {
    view?.dispatch(
      setDiagnostics(
        view.state,
        findings.map((finding) => diagnosticOf(finding, view.state.doc)),
      ),
    );
  }, [view, findings]);
  useEffect(() => {
    if (!view || !jump) return;
    const anchor = lineAt(view.state.doc, jump.line).from;
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    view.focus();
  }, [view, jump]);
  return <div ref={parent} className="sql-editor" />;
}
