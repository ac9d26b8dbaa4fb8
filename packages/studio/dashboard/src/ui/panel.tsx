import './panel.css';
import type { ReactNode } from 'react';

interface Props {
  title: ReactNode;
  aside?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Panel({ title, aside, actions, children }: Props): ReactNode {
  return (
    <section className="panel">
      <div className="panel-header">
        <h2 className="truncate">{title}</h2>
        {aside}
        {actions && <div className="row push">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="stack tight">
      <h3 className="eyebrow">{title}</h3>
      {children}
    </section>
  );
}

/** Labels and their values. Those without a value are left out. */
export function Facts({ facts }: { facts: [label: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value || value === 0)
        .map(([label, value]) => (
          <div key={label}>
            <dt className="muted">{label}</dt>
            <dd className="breakable">{value}</dd>
          </div>
        ))}
    </dl>
  );
}
