import { type ReactNode, useState } from 'react';
import { useProject } from '../../api/queries.js';
import { ApiError } from '../../api/request.js';
import { useAction } from '../../api/use-action.js';
import { useTool } from '../../api/use-tool.js';
import { listed } from '../../lib/format.js';
import { useDebounced } from '../../lib/use-debounced.js';
import { SqlBlock } from '../../sql/sql-block.js';
import { Dialog } from '../../ui/dialog.js';
import { Checkbox, TextField } from '../../ui/fields.js';
import { Loaded } from '../../ui/loaded.js';
import { ErrorNotice, Notice, Warnings } from '../../ui/notice.js';
import { Section } from '../../ui/panel.js';
import { RunLog } from '../../ui/run-log.js';
import { toast } from '../../ui/toast.js';
import { useTargetConfirmation } from '../../ui/use-target-confirmation.js';

/** Each is offered once a refusal names its flag. */
const OVERRIDES = [
  ['overwrite', '--overwrite', 'Bring old values back over later writes, and keep those'],
  ['schemaOnly', '--schema-only', 'Undo the schema although changes to rows stay'],
  ['allowDestructive', '--allow-destructive', 'Allow removing data'],
  ['ignoreMissing', '--ignore-missing', 'Undo it although this project has no file for it'],
] as const;
type Overrides = Partial<Record<(typeof OVERRIDES)[number][0], boolean>>;

const TYPING_PAUSE_MS = 400;

export function RollbackDialog({ id, onClose }: { id: string; onClose(): void }): ReactNode {
  const { isConfirmed, target } = useTargetConfirmation();
  const [overrides, setOverrides] = useState<Overrides>({});
  const [ticket, setTicket] = useState('');
  const needsTicket = useProject().data?.environment?.requireChangeTicket;
  const input = { ids: [id], ...overrides, ticket: useDebounced(ticket.trim() || undefined, TYPING_PAUSE_MS) };
  const preview = useTool('migrate-rollback', { ...input, dryRun: true }, { sources: ['database'] });
  const rollback = useAction('migrate-rollback', {
    changes: ['database'],
    onDone() {
      toast(`Rolled back ${id}`);
      onClose();
    },
  });
  const hints = [preview.error, rollback.error].map((error) => (error instanceof ApiError ? error.hint : '')).join();
  const submit = {
    label: 'Roll back',
    danger: true,
    disabled: !isConfirmed || !preview.isSuccess,
    run: () => rollback.mutate({ ...input, yes: true }),
  };
  return (
    <Dialog wide title={`Roll back ${id}?`} busy={rollback.isPending} submit={submit} onClose={onClose}>
      {target}
      {needsTicket && <TextField label="Change ticket" value={ticket} onChange={setTicket} />}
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
              {Boolean(migration.removes?.length) && (
                <Notice tone="warn">Removes {listed(migration.removes ?? [])}, and keeps the values.</Notice>
              )}
              <Warnings warnings={migration.warnings} />
              <p className="muted">The file stays, and is pending again.</p>
            </Section>
          ))
        }
      </Loaded>
      {OVERRIDES.filter(([key, flag]) => key in overrides || hints.includes(flag)).map(([key, , label]) => (
        <Checkbox
          key={key}
          label={label}
          value={overrides[key] === true}
          onChange={(isOn) => setOverrides({ ...overrides, [key]: isOn })}
        />
      ))}
      <RunLog run={rollback} label="Rolling back" />
      <ErrorNotice error={rollback.error} />
    </Dialog>
  );
}
