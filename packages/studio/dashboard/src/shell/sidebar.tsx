import { Database, Moon, Search, Sun } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { ProjectInfo } from '../../../src/protocol.js';
import { useProject } from '../api/queries.js';
import { useStore } from '../lib/store.js';
import { MODIFIER, useShortcut } from '../lib/use-shortcut.js';
import { Badge } from '../ui/badge.js';
import { IconButton } from '../ui/button.js';
import { CommandPalette } from './command-palette.js';
import { ConnectButton } from './connect-button.js';
import logo from './logo.svg';
import { PAGES, pageAt } from './pages.js';
import { theme, toggleTheme } from './theme.js';

export function Sidebar(): ReactNode {
  const [location] = useLocation();
  const [isSearching, setSearching] = useState(false);
  const project = useProject().data;
  const isDark = useStore(theme) === 'dark';
  useShortcut('mod+k', () => setSearching(true));
  return (
    <header className="sidebar">
      <div className="row sidebar-brand">
        <img src={logo} alt="" width={22} height={22} />
        <strong className="truncate sidebar-text">{project?.name ?? 'sbt studio'}</strong>
      </div>
      <button type="button" className="sidebar-link sidebar-search" title="Go to" onClick={() => setSearching(true)}>
        <Search />
        <span className="grow sidebar-text">Go to…</span>
        <kbd className="sidebar-text">{MODIFIER} K</kbd>
      </button>
      <nav className="grow" aria-label="Pages">
        {PAGES.map((page) => (
          <Link
            key={page.path}
            href={page.path}
            className="sidebar-link"
            title={page.title}
            aria-current={page === pageAt(location) ? 'page' : undefined}
          >
            <page.icon />
            <span className="sidebar-text">{page.title}</span>
          </Link>
        ))}
      </nav>
      {project && <TargetCard project={project} />}
      <div className="row sidebar-footer">
        <span className="muted small grow sidebar-text">sbt {project?.version}</span>
        <IconButton
          icon={isDark ? Sun : Moon}
          label={`Switch to the ${isDark ? 'light' : 'dark'} theme`}
          onClick={toggleTheme}
        />
      </div>
      {isSearching && <CommandPalette onClose={() => setSearching(false)} />}
    </header>
  );
}

function TargetCard({ project: { target, environment, hasDatabase } }: { project: ProjectInfo }): ReactNode {
  if (!hasDatabase)
    return (
      <div className="target-card sidebar-text">
        <ConnectButton small />
      </div>
    );
  const place = target.embedded ? 'Embedded' : target.remote ? 'Remote' : 'Local';
  return (
    <div className="target-card sidebar-text">
      <div className="row">
        <Database className="muted" />
        <span className="grow truncate">{environment?.name ?? 'Database'}</span>
        <Badge tone={environment?.protected ? 'bad' : target.remote ? 'warn' : 'muted'}>
          {environment?.protected ? 'Protected' : place}
        </Badge>
      </div>
      {(target.embedded ? ['.sbt/local-db'] : target.label.replace(/^.*@/, '').split('/')).map((part) => (
        <p key={part} className="muted truncate" title={target.label}>
          {part}
        </p>
      ))}
    </div>
  );
}
