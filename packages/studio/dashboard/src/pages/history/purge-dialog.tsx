import type { ReactNode } from 'react';
import { useAction } from '../../api/use-action.js';
import { plural } from '../../lib/format.js';
import { Dialog } from '../../ui/dialog.js';
import { ErrorNotice } from '../../ui/notice.js';
import { toast } from '../../ui/toast.js';
import { useTargetConfirmation } from '../../ui/use-target-confirmation.js';
import { type KeptData, sourceOf } from './kept-data.js';

export function PurgeDialog({ kept, onClose }: { kept: KeptData; onClose(): void }): ReactNode {
  const { isConfirmed, target } = useTargetConfirmation();
  const purge = useAction('recover-purge', {
    changes: ['database'],
    onDone() {
      toast(`Purged ${kept.name}`);
      onClose();
    },
  });
  const submit = {
    label: 'Delete for good',
    danger: true,
    disabled: !isConfirmed,
    run: () => purge.mutate({ name: kept.name, yes: true }),
  };
  return (
    <Dialog
      title={`Purge the kept data of ${sourceOf(kept)}?`}
      busy={purge.isPending}
      submit={submit}
      onClose={onClose}
    >
      {target}
      <p>
        This deletes {plural(kept.rowCount, 'kept row')}. Neither a restore nor a rollback can bring them back
        afterwards.
      </p>
      <ErrorNotice error={purge.error} />
    </Dialog>
  );
}
