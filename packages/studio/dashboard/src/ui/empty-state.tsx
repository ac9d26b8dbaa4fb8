import './states.css';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from './tone.js';

interface Props {
  icon: LucideIcon;
  title: string;
  tone?: Tone;
  actions?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, tone = 'muted', actions, children }: Props): ReactNode {
  return (
    <div className="empty">
      <span className="empty-icon" data-tone={tone}>
        <Icon />
      </span>
      <p className="empty-title">{title}</p>
      {children && <p className="muted breakable">{children}</p>}
      {actions && <div className="row wrap empty-actions">{actions}</div>}
    </div>
  );
}
