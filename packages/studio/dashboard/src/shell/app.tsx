import './shell.css';
import { Compass, KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { connection } from '../api/follow-disk.js';
import { useProject } from '../api/queries.js';
import { useStore } from '../lib/store.js';
import { LinkButton } from '../ui/button.js';
import { EmptyState } from '../ui/empty-state.js';
import { Loaded } from '../ui/loaded.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Toasts } from '../ui/toast.js';
import { CrashBoundary } from './crash-boundary.js';
import { pageAt } from './pages.js';
import { Sidebar } from './sidebar.js';

export function App(): ReactNode {
  const state = useStore(connection);
  if (state === 'connecting') return null;
  if (state === 'signed-out') return <SignedOut />;
  return (
    <div className="app">
      <a className="skip-link" href="#main">
        Skip to the page
      </a>
      <Sidebar />
      <main id="main" tabIndex={-1}>
        {state !== 'connected' && (
          <Notice banner tone="warn" title={state === 'lost' ? 'The studio has stopped' : 'The studio was restarted'}>
            What you see may be out of date. Run <code>sbt dashboard</code> and open its link; this tab then carries on.
          </Notice>
        )}
        <CurrentPage />
      </main>
      <Toasts />
    </div>
  );
}

function CurrentPage(): ReactNode {
  const [location] = useLocation();
  const Content = pageAt(location)?.component ?? NotFound;
  return (
    <CrashBoundary resetOn={location}>
      <Loaded query={useProject()}>{() => <Content />}</Loaded>
    </CrashBoundary>
  );
}

function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <EmptyState
        icon={Compass}
        title="There is no such page"
        actions={<LinkButton to="/">Go to the Overview</LinkButton>}
      />
    </Page>
  );
}

function SignedOut(): ReactNode {
  return (
    <main className="app">
      <h1 className="visually-hidden">sbt studio</h1>
      <EmptyState icon={KeyRound} tone="accent" title="Open the studio from its link">
        Each run has its own token, which the link carries. Run <code>sbt dashboard</code> in the project to open it.
      </EmptyState>
    </main>
  );
}
