import { parsePatch } from 'diff';
import { Wrench } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ToolOutput } from '../api/tools.js';
import { useAction } from '../api/use-action.js';
import { useTool } from '../api/use-tool.js';
import { asSentence, plural } from '../lib/format.js';
import { SqlHunks } from '../sql/sql-diff.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { Loaded } from '../ui/loaded.js';
import { Loading } from '../ui/loading.js';
import { ErrorNotice, Notice, Warnings } from '../ui/notice.js';
import { toast } from '../ui/toast.js';
import type { Selection } from './selection.js';

interface Props {
  selection: Selection;
  label: string;
  /** Whether the fix changes who may do what, or how the file commits. */
  isUnsafe: boolean;
}

export function FixButton({ label, ...props }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button small icon={Wrench} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {isOpen && <FixDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function FixDialog({ selection, isUnsafe, onClose }: Omit<Props, 'label'> & { onClose(): void }): ReactNode {
  // Whoever presses the button has read the diff, which is what --unsafe stands for.
  const input = { ...selection, unsafe: true };
  const preview = useTool('fix', { ...input, dryRun: true }, { sources: ['files', 'database'], costly: true });
  const fix = useAction('fix', {
    onDone({ files }) {
      toast(`Wrote ${plural(files.length, 'file')}`);
      onClose();
    },
  });
  const count = preview.isSuccess && !preview.isFetching ? preview.data.files.length : 0;
  const submit = count > 0 ? { label: `Write ${plural(count, 'file')}`, run: () => fix.mutate(input) } : undefined;
  return (
    <Dialog wide title="Fix" busy={fix.isPending} submit={submit} onClose={onClose}>
      <Loaded query={preview} label="Trying the fix">
        {(data) =>
          preview.isOutdated ? <Loading label="Trying the fix" /> : <Preview result={data} isUnsafe={isUnsafe} />
        }
      </Loaded>
      <ErrorNotice error={fix.error} />
    </Dialog>
  );
}

function Preview({
  result: { fixed, skipped, warnings, diff },
  isUnsafe,
}: {
  result: ToolOutput<'fix'>;
  isUnsafe: boolean;
}): ReactNode {
  return (
    <>
      {fixed.length > 0 && (
        <p className="breakable">{[...new Set(fixed.map(({ title }) => asSentence(title)))].join(' ')}</p>
      )}
      {fixed.length > 0 && isUnsafe && (
        <Notice tone="warn">
          This changes what the migrations do. Check that your application still gets what it needs.
        </Notice>
      )}
      {[...new Set(skipped.map(({ reason }) => reason))].map((reason) => (
        <Notice key={reason} tone="warn" title="Not fixed">
          {asSentence(reason)}
        </Notice>
      ))}
      <Warnings warnings={warnings} />
      {(diff === '' ? [] : parsePatch(diff)).map(({ oldFileName, newFileName = '', hunks }) => (
        <div key={newFileName} className="stack tight">
          <p className="mono muted breakable">
            {newFileName.replace(/^b\//, '')}
            {oldFileName === '/dev/null' && ' (new)'}
          </p>
          <SqlHunks hunks={hunks} />
        </div>
      ))}
    </>
  );
}
