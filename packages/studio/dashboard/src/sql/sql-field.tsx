import { EditorView, placeholder as showPlaceholder } from '@codemirror/view';
import { type ReactNode, useMemo } from 'react';
import { useSchema } from '../api/queries.js';
import { sqlLanguage } from './completion.js';
import { useEditor } from './use-editor.js';

interface Props {
  label: string;
  hint?: string;
  placeholder?: string;
  /** The table whose columns the text can name. */
  tableId?: string;
  tall?: boolean;
  value: string;
  onChange(value: string): void;
}

/** A form field for an expression, a query or a function's body. */
export function SqlField({ label, hint, placeholder = '', tableId, tall, value, onChange }: Props): ReactNode {
  const ast = useSchema().data;
  const extensions = useMemo(
    () => [
      sqlLanguage(ast, tableId),
      showPlaceholder(placeholder),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
    ],
    [ast, tableId, placeholder, label],
  );
  const { parent } = useEditor({ value, extensions, onChange });
  return (
    <div className="field">
      <span className="field-label">{label}</span>
      <div ref={parent} className="sql-field" data-tall={tall} />
      {hint && <p className="muted small">{hint}</p>}
    </div>
  );
}
