import './fields.css';
import { Search } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useShortcut } from '../lib/use-shortcut.js';

interface Props {
  label: string;
  value: string | undefined;
  onChange(value: string): void;
}

/** The page's filter, which the slash key reaches. */
export function FilterInput({ label, value = '', onChange }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useShortcut('/', () => input.current?.select());
  return (
    <label className="input filter">
      <Search />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      {value === '' && <kbd aria-hidden>/</kbd>}
    </label>
  );
}
