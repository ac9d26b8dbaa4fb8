import type { ReactNode } from 'react';
import { useAction } from '../../api/use-action.js';
import { useTool } from '../../api/use-tool.js';
import { listed } from '../../lib/format.js';
import { SqlBlock } from '../../sql/sql-block.js';
import { Dialog } from '../../ui/dialog.js';
import { Loaded } from '../../ui/loaded.js';
import { ErrorNotice, Notice } from '../../ui/notice.js';
import { Section } from '../../ui/panel.js';
import { RunLog } from '../../ui/run-log.js';
import { toast } from '../../ui/toast.js';
import { useTargetConfirmation } from '../../ui/use-target-confirmation.js';

export function RollbackDialog({ id, onClose }: { id: string; onClose(): void }): ReactNode {
  const { isConfirmed, target } = useTargetConfirmation();
  const preview = useTool('migrate-rollback', { ids: [id], dryRun: true }, { sources: ['database'] });
  const rollback = useAction('migrate-rollback', {
    changes: ['database'],
    onDone() {
      toast(`Rolled back ${id}`);
      onClose();
    },
  });
  const submit = {
    label: 'Roll back',
    danger: true,
    disabled: !isConfirmed || !preview.isSuccess,
    run: () => rollback.mutate({ ids: [id], yes: true }),
  };
  return (
    <Dialog wide title={`Roll back ${id}?`} busy={rollback.isPending} submit={submit} onClose={onClose}>
      {target}
      <Loaded query={preview} label="Working out the reversal">
        {({ migrations }) =>
          migrations.map((migration) => (
            <Section key={migration.id} title="What will run">
              <SqlBlock
                sql={
                  migration.sql.map((statement) => statement.replace(/;?$/, ';')).join('\n') ||
                  '-- No change to the schema'
                }
              />
              {migration.restored.length > 0 && <Notice tone="accent">Restores {listed(migration.restored)}.</Notice>}
              {migration.kept.length > 0 && <Notice tone="accent">Keeps the data of {listed(migration.kept)}.</Notice>}
              <p className="muted">The file stays, and is pending again.</p>
            </Section>
          ))
        }
      </Loaded>
      <RunLog run={rollback} label="Rolling back" />
      <ErrorNotice error={rollback.error} />
    </Dialog>
  );
}
