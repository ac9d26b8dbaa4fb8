import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { Warnings } from '../../ui/notice.js';
import { Page } from '../../ui/page.js';
import { LedgerTab, useLedger } from './ledger-tab.js';
import { RecoveryTab, useKeptData } from './recovery-tab.js';

export function HistoryPage(): ReactNode {
  const ledger = useLedger();
  const tabs = [
    { label: 'Ledger', path: '/history' },
    { label: 'Recovered data', path: '/history/recovery', count: useKeptData().data?.artifacts.length },
  ];
  return (
    <Page title="History" tabs={tabs}>
      <Warnings banner warnings={ledger.warnings} />
      <Switch>
        <Route path="/history/recovery" component={RecoveryTab} />
        <Route component={LedgerTab} />
      </Switch>
    </Page>
  );
}
