import { type ReactNode, useState } from 'react';
import { useGate } from '../api/queries.js';
import { useAction } from '../api/use-action.js';
import { plural } from '../lib/format.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { ErrorNotice, Notice } from '../ui/notice.js';
import { toast } from '../ui/toast.js';
import { isSelected, type Selection } from './selection.js';
import { findingKey } from './severity.js';

const LISTED_FINDINGS = 3;

export function AcceptButton({ selection, label }: { selection: Selection; label: string }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Button small variant="ghost" onClick={() => setAsking(true)}>
        {label}
      </Button>
      {isAsking && <AcceptDialog selection={selection} onClose={() => setAsking(false)} />}
    </>
  );
}

function AcceptDialog({ selection, onClose }: { selection: Selection; onClose(): void }): ReactNode {
  // The baseline takes all that is selected, whatever a filter shows.
  const findings = useGate().data?.findings.filter((finding) => isSelected(finding, selection)) ?? [];
  const baseline = useAction('studio-baseline', {
    onDone({ added }) {
      toast(`Added ${plural(added, 'finding')} to the baseline`);
      onClose();
    },
  });
  const count = plural(findings.length, 'finding');
  const submit = { label: `Accept ${count}`, run: () => baseline.mutate(selection) };
  return (
    <Dialog title={`Accept ${count}?`} busy={baseline.isPending} submit={submit} onClose={onClose}>
      {findings.slice(0, LISTED_FINDINGS).map((finding) => (
        <p key={findingKey(finding)} className="breakable">
          {finding.message}
        </p>
      ))}
      {findings.length > LISTED_FINDINGS && <p className="muted">And {findings.length - LISTED_FINDINGS} more.</p>}
      <p className="soft">
        What you accept goes into <code>.sbt/baseline.json</code> and no longer counts in the gate. New findings still
        do. Commit the file so that CI agrees.
      </p>
      {findings.some(({ category }) => category === 'exposure') && (
        <Notice tone="warn" title="Accepting an exposure closes nothing">
          The rows can still be reached.
        </Notice>
      )}
      <ErrorNotice error={baseline.error} />
    </Dialog>
  );
}
