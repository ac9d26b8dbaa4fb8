import type { Category } from '@sbtools/sdk';
import { type ReactNode, useState } from 'react';
import { useGate } from '../api/queries.js';
import { useAction } from '../api/use-action.js';
import { plural } from '../lib/format.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { ErrorNotice, Notice } from '../ui/notice.js';
import { toast } from '../ui/toast.js';

export function AcceptButton({ code, category }: { code: string; category: Category }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  // The baseline takes every finding of the code, whatever a filter shows.
  const count = useGate().data?.findings.filter((finding) => finding.code === code).length ?? 0;
  const baseline = useAction('studio-baseline', {
    onDone({ added }) {
      toast(`Added ${plural(added, 'finding')} to the baseline`);
      setAsking(false);
    },
  });
  const submit = { label: `Accept ${plural(count, 'finding')}`, run: () => baseline.mutate({ code: [code] }) };
  return (
    <>
      <Button small variant="ghost" onClick={() => setAsking(true)}>
        Accept in the baseline…
      </Button>
      {isAsking && (
        <Dialog title={`Accept ${code}?`} busy={baseline.isPending} submit={submit} onClose={() => setAsking(false)}>
          <p>
            Every finding of this rule, as it stands today, goes into <code>.sbt/baseline.json</code> and no longer
            counts in the gate. New ones still do. Commit the file so that CI agrees.
          </p>
          {category === 'exposure' && (
            <Notice tone="warn" title="Accepting an exposure closes nothing">
              The rows can still be reached.
            </Notice>
          )}
          <ErrorNotice error={baseline.error} />
        </Dialog>
      )}
    </>
  );
}
