import { type ReactNode, useState } from 'react';
import type { ToolOutput } from '../../api/tools.js';
import { useAction } from '../../api/use-action.js';
import { listed, plural } from '../../lib/format.js';
import { Dialog } from '../../ui/dialog.js';
import { TextField } from '../../ui/fields.js';
import { ErrorNotice, Notice } from '../../ui/notice.js';
import { RunLog } from '../../ui/run-log.js';
import { useTargetConfirmation } from '../../ui/use-target-confirmation.js';
import { type KeptData, sourceOf } from './kept-data.js';

export function RestoreDialog({ kept, onClose }: { kept: KeptData; onClose(): void }): ReactNode {
  const [otherName, setOtherName] = useState('');
  const { isConfirmed, target } = useTargetConfirmation();
  const restore = useAction('recover-restore', { changes: ['database'] });
  const submit = {
    label: `Restore ${plural(kept.rowCount, 'row')}`,
    disabled: !isConfirmed,
    run: () => restore.mutate({ name: kept.name, as: otherName.trim() || undefined, yes: true }),
  };
  return (
    <Dialog
      title={`Restore ${sourceOf(kept)}`}
      busy={restore.isPending}
      submit={restore.data ? undefined : submit}
      onClose={onClose}
    >
      {restore.data ? (
        <Outcome result={restore.data} />
      ) : (
        <>
          {target}
          <TextField
            label="Under another name"
            placeholder={kept.column ?? kept.table}
            hint="Leave it empty to put it back as it was."
            value={otherName}
            onChange={setOtherName}
          />
          {restore.isPending && <RunLog run={restore} label="Restoring" />}
          <ErrorNotice error={restore.error} />
        </>
      )}
    </Dialog>
  );
}

function Outcome({
  result: { objectId, rows, unmatchedRows, notRestored, kept },
}: {
  result: ToolOutput<'recover-restore'>;
}): ReactNode {
  return (
    <>
      <Notice tone="good" title={`Restored ${objectId}: ${plural(rows, 'row')}`}>
        No migration records a restore, so it shows as drift.
        {kept.length > 0 && ` What it replaced is kept as ${listed(kept)}.`}
      </Notice>
      {unmatchedRows > 0 && (
        <Notice tone="warn" title={`${plural(unmatchedRows, 'row')} had no place to go back to`}>
          They can still be exported.
        </Notice>
      )}
      {notRestored.length > 0 && (
        <Notice tone="warn" title="These parts of its definition no longer hold">
          {notRestored.join('\n')}
        </Notice>
      )}
    </>
  );
}
