import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

const underline = (color: string): Record<string, string> => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy var(${color}) 1px`,
  textUnderlineOffset: '3px',
});

// The stock markers are data: images, which the content security policy forbids.
const marker = (color: string): Record<string, string> => ({ content: 'normal', backgroundColor: `var(${color})` });

/** Made of the page's colour variables, so that it follows the theme. */
export const editorTheme: Extension = EditorView.theme({
  '&': { height: '100%', color: 'var(--text)', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65' },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--text)' },
  '.cm-line': { padding: '0 8px' },
  '.cm-placeholder': { color: 'var(--text-muted)' },
  '.cm-gutters': { border: 'none', backgroundColor: 'var(--surface)', color: 'var(--text-muted)' },
  '.cm-activeLine, .cm-activeLineGutter': { backgroundColor: 'transparent' },
  '&.cm-focused .cm-activeLine': { backgroundColor: 'color-mix(in srgb, var(--text) 4%, transparent)' },
  '&.cm-focused .cm-matchingBracket, .cm-searchMatch': { backgroundColor: 'var(--selection)' },
  '.cm-panels': { borderColor: 'var(--line)', backgroundColor: 'var(--canvas)', color: 'var(--text)' },
  '.cm-button, .cm-textfield': {
    border: '1px solid var(--line-strong)',
    borderRadius: '4px',
    background: 'var(--surface)',
    fontSize: '12px',
  },
  '.cm-tooltip': {
    overflow: 'hidden',
    border: '1px solid var(--line-strong)',
    borderRadius: 'var(--radius)',
    backgroundColor: 'var(--surface)',
    boxShadow: 'var(--shadow)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 10px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { backgroundColor: 'var(--accent-tint)', color: 'var(--text)' },
  '.cm-completionMatchedText': { color: 'var(--accent)', textDecoration: 'none' },
  '.cm-completionDetail': { color: 'var(--text-muted)', fontStyle: 'normal' },
  '.cm-diagnostic': { maxWidth: '520px', padding: '8px 12px', fontFamily: 'var(--sans)' },
  '.cm-lintRange-error': underline('--bad-solid'),
  '.cm-lintRange-warning': underline('--warn-solid'),
  '.cm-lintRange-info': { backgroundImage: 'none' },
  '.cm-lint-marker': { width: '8px', height: '8px', margin: '4px 0 0 5px', borderRadius: '50%' },
  '.cm-lint-marker-error': marker('--bad-solid'),
  '.cm-lint-marker-warning': marker('--warn-solid'),
  '.cm-lint-marker-info': marker('--line-strong'),
});
