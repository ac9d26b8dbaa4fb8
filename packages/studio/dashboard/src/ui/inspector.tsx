import './panel.css';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShortcut } from '../lib/use-shortcut.js';
import { IconButton } from './button.js';

/** Details of what is selected, beside the view that it was selected in. */
export function Inspector({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  useShortcut('escape', onClose);
  return (
    <section className="inspector" aria-label={`Details of ${title}`}>
      <div className="toolbar">
        <h2 className="mono grow truncate" title={title}>
          {title}
        </h2>
        <IconButton icon={X} label="Close details" onClick={onClose} />
      </div>
      <div className="scroll padded stack inspector-body">{children}</div>
    </section>
  );
}
