import './migrations.css';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useHasDatabase, useProject, useStatus } from '../../api/queries.js';
import { useParam } from '../../lib/url-state.js';
import { Warnings } from '../../ui/notice.js';
import { Page } from '../../ui/page.js';
import { DeclaredTab } from './declared/declared-tab.js';
import { FilesTab } from './editor/files-tab.js';
import { NewMigrationButton } from './editor/new-migration-button.js';
import { FleetTab } from './fleet/fleet-tab.js';
import { PlanTab } from './plan/plan-tab.js';

export function MigrationsPage(): ReactNode {
  const status = useStatus();
  const hasDatabase = useHasDatabase();
  const project = useProject().data;
  const hasServer = project?.target.embedded === false || project?.environment?.hasFleet;
  // The status is that of the database as a whole, not of the schemas that a pattern chooses.
  const [schemas] = useParam('schemas');
  const tabs = [
    { label: 'Files', path: '/migrations' },
    {
      label: 'Plan and apply',
      path: '/migrations/plan',
      count: hasDatabase && schemas === undefined ? status.data?.summary.pending : undefined,
    },
    { label: 'Declared schema', path: '/migrations/declared' },
    ...(hasServer ? [{ label: 'Fleet', path: '/migrations/fleet' }] : []),
  ];
  return (
    <Page title="Migrations" tabs={tabs} actions={<NewMigrationButton />}>
      <Warnings banner warnings={status.warnings} />
      <Switch>
        <Route path="/migrations/plan" component={PlanTab} />
        <Route path="/migrations/declared" component={DeclaredTab} />
        <Route path="/migrations/fleet" component={FleetTab} />
        <Route component={FilesTab} />
      </Switch>
    </Page>
  );
}
