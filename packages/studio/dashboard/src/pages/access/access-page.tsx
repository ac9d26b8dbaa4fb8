import './access.css';
import type { AccessProofData } from '@sbtools/sdk';
import { FlaskConical, UserX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useHasMigrationsFolder, useProject, useResource } from '../../api/queries.js';
import { useAction } from '../../api/use-action.js';
import { useTool } from '../../api/use-tool.js';
import { GetStarted } from '../../intent/get-started.js';
import { Button } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Loaded } from '../../ui/loaded.js';
import { Page } from '../../ui/page.js';
import { AccessView } from './access-view.js';
import { ProofBanner } from './proof-banner.js';

export function AccessPage(): ReactNode {
  const showsFunctions = useLocation()[0] === '/access/functions';
  const hasFolder = useHasMigrationsFolder();
  const hasRoles = (useProject().data?.settings.apiRoles.length ?? 0) > 0;
  const matrix = useTool('studio-access', {}, { sources: ['files'], enabled: hasFolder && hasRoles });
  const proof = useResource<AccessProofData | null>('/proof', ['files', 'proof']).data ?? undefined;
  const prove = useAction('studio-access');

  if (!hasFolder || !hasRoles) {
    return (
      <Page title="Access">
        {hasFolder ? (
          <EmptyState icon={UserX} title="This project names no API roles">
            List the roles that untrusted callers act as under <code>api.roles</code> in <code>.sbt/config.json</code>,
            and this page shows what each can reach.
          </EmptyState>
        ) : (
          <GetStarted title="Nothing to reach yet" />
        )}
      </Page>
    );
  }
  const count = (functions: boolean): number | undefined =>
    matrix.data?.objects.filter(({ kind }) => (kind === 'function') === functions).length;
  const tabs = [
    { label: 'Tables and views', path: '/access', count: count(false) },
    { label: 'Functions', path: '/access/functions', count: count(true) },
  ];
  const action = (
    <Button
      icon={FlaskConical}
      busy={prove.isPending}
      title="Try each cell with two users, on a throwaway database"
      onClick={() => prove.mutate({ prove: true })}
    >
      Prove it
    </Button>
  );
  return (
    <Page title="Access" tabs={tabs} actions={!showsFunctions && action}>
      {!showsFunctions && <ProofBanner prove={prove} proof={proof} />}
      <Loaded query={matrix} label="Working out who reaches what">
        {(data) => (
          <AccessView key={String(showsFunctions)} matrix={data} proof={proof} showsFunctions={showsFunctions} />
        )}
      </Loaded>
    </Page>
  );
}
