import './overview.css';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useGate, useHasMigrationsFolder, useIntent, useSchema, useStatus } from '../../api/queries.js';
import { SchemaDiagram } from '../../diagram/schema-diagram.js';
import { entitiesOf } from '../../intent/entities.js';
import { GetStarted } from '../../intent/get-started.js';
import { Loaded } from '../../ui/loaded.js';
import { Warnings } from '../../ui/notice.js';
import { Page } from '../../ui/page.js';
import { DriftTab } from './drift-tab.js';
import { EntitiesTab } from './entities-tab.js';
import { FindingsTab } from './findings-tab.js';
import { SummaryCards } from './summary-cards.js';

export function OverviewPage(): ReactNode {
  const [schema, gate, intent] = [useSchema(), useGate(), useIntent()];
  const { warnings } = useStatus();
  if (!useHasMigrationsFolder()) {
    return (
      <Page title="Overview">
        <GetStarted title="No migrations yet" />
      </Page>
    );
  }
  const tabs = [
    { label: 'Diagram', path: '/', count: schema.data?.allEntities.length },
    { label: 'Findings', path: '/findings', count: gate.data?.findings.length },
    { label: 'Drift', path: '/drift' },
    { label: 'Entities', path: '/entities', count: intent.data ? entitiesOf(intent.data).length : undefined },
  ];
  return (
    <Page title="Overview" tabs={tabs}>
      <Warnings banner warnings={warnings} />
      <SummaryCards />
      <Switch>
        <Route path="/findings" component={FindingsTab} />
        <Route path="/drift" component={DriftTab} />
        <Route path="/entities" component={EntitiesTab} />
        <Route>
          <Loaded query={schema} label="Reading the migrations">
            {(ast) => (ast.allEntities.length > 0 ? <SchemaDiagram ast={ast} /> : <GetStarted title="No tables yet" />)}
          </Loaded>
        </Route>
      </Switch>
    </Page>
  );
}
