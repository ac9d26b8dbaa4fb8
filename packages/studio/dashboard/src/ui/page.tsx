import './page.css';
import './panel.css';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';

interface PageProps {
  title: string;
  /** One line on what the page is for. */
  summary?: string;
  tabs?: Tab[];
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, summary, tabs, actions, children }: PageProps): ReactNode {
  return (
    <>
      <title>{`${title} · sbt studio`}</title>
      <div className="page-header">
        <h1>{title}</h1>
        {summary && <p className="muted truncate page-summary">{summary}</p>}
        {tabs && <Tabs label={`Parts of ${title}`} tabs={tabs} />}
        {actions && <div className="row push">{actions}</div>}
      </div>
      {children}
    </>
  );
}

/** A scrolling column of panels. */
export function Sheet({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="scroll sheet">
      <div className="stack">{children}</div>
    </div>
  );
}

export interface Tab {
  label: string;
  path: string;
  count?: number;
}

function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  const [location] = useLocation();
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.path} href={tab.path} aria-current={tab.path === location ? 'page' : undefined}>
          {tab.label}
          {tab.count ? <span className="tab-count">{tab.count.toLocaleString('en-US')}</span> : null}
        </Link>
      ))}
    </nav>
  );
}
