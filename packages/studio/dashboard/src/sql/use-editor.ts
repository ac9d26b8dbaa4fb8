import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { Annotation, Compartment, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { editorTheme } from './editor-theme.js';
import { sqlHighlighter } from './highlighter.js';

const nonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';
const configurable = new Compartment();
const fromOutside = Annotation.define<true>();

// Tab only accepts a completion, so that it never traps the keyboard in the editor.
const BASICS: Extension = [
  EditorView.cspNonce.of(nonce),
  editorTheme,
  syntaxHighlighting(sqlHighlighter),
  history(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false }),
  keymap.of([{ key: 'Tab', run: acceptCompletion }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
];

interface Options {
  value: string;
  /** Memoise them: a new value reconfigures the editor. */
  extensions: Extension;
  onChange(value: string): void;
}

/** CodeMirror as a controlled input, in the element that is given `parent`. */
export function useEditor({ value, extensions, onChange }: Options): {
  parent: RefObject<HTMLDivElement | null>;
  view: EditorView | undefined;
} {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const report = useEffectEvent(onChange);
  const create = useEffectEvent(() => {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromOutside))) report(state.doc.toString());
    });
    return new EditorView({
      doc: value,
      extensions: [configurable.of(extensions), BASICS, listener],
      parent: parent.current ?? undefined,
    });
  });

  useEffect(() => {
    const created = create();
    setView(created);
    return () => created.destroy();
  }, []);
  useEffect(() => view?.dispatch({ effects: configurable.reconfigure(extensions) }), [view, extensions]);
  // A layout effect: a later one could run after the next keystroke, and undo it.
  useLayoutEffect(() => {
    if (!view || view.state.doc.toString() === value) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: value },
      selection: { anchor: Math.min(view.state.selection.main.head, value.length) },
      annotations: fromOutside.of(true),
    });
  }, [view, value]);
  return { parent, view };
}
