import { CircleCheck, FileDiff, FilePlus2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useProject } from '../../../api/queries.js';
import type { ToolOutput } from '../../../api/tools.js';
import { useAction } from '../../../api/use-action.js';
import { useTool } from '../../../api/use-tool.js';
import { plural } from '../../../lib/format.js';
import { Button } from '../../../ui/button.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { Checkbox, TextField } from '../../../ui/fields.js';
import { Loaded } from '../../../ui/loaded.js';
import { ErrorNotice, Warnings } from '../../../ui/notice.js';
import { Sheet } from '../../../ui/page.js';
import { Panel } from '../../../ui/panel.js';
import { toast } from '../../../ui/toast.js';
import { PlannedChanges } from './planned-changes.js';
import { RenameHints } from './rename-hints.js';

export function DeclaredTab(): ReactNode {
  const isDeclared = useProject().data?.hasDeclaredSchema === true;
  const [renames, setRenames] = useState<string[]>([]);
  // The preview shows a suspected rename as the drop that it would otherwise be.
  const input = { dryRun: true, allowDestructive: true, rename: renames };
  const preview = useTool('migrate-generate', input, { sources: ['files'], enabled: isDeclared, keepPrevious: true });
  if (!isDeclared) {
    return <NoDeclaredSchema />;
  }
  return (
    <Loaded query={preview} label="Loading the migrations and the declared schema on a shadow">
      {(data) =>
        data.changes.length === 0 ? (
          <EmptyState icon={CircleCheck} tone="good" title="The migrations build the declared schema" />
        ) : (
          <Difference preview={data} isStale={preview.isFetching} renames={renames} onRenames={setRenames} />
        )
      }
    </Loaded>
  );
}

function NoDeclaredSchema(): ReactNode {
  const pull = useAction('schema-pull', {
    onDone: ({ files, dir, warnings }) =>
      toast([`Wrote ${plural(files.length, 'file')} to ${dir}.`, ...warnings].join(' ')),
  });
  const action = (
    <Button variant="primary" busy={pull.isPending} onClick={() => pull.mutate({})}>
      Write one from the migrations
    </Button>
  );
  return (
    <>
      <ErrorNotice banner error={pull.error} />
      <EmptyState icon={FileDiff} title="This project declares no schema" actions={action}>
        A declared schema is SQL files that say what the schema should be. You edit those, and this page shows how they
        differ from the migrations and writes the migration.
      </EmptyState>
    </>
  );
}

interface Props {
  preview: ToolOutput<'migrate-generate'>;
  isStale: boolean;
  renames: string[];
  onRenames(renames: string[]): void;
}

function Difference({
  preview: { changes, renameHints, reviewHints, warnings },
  isStale,
  renames,
  onRenames,
}: Props): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState('');
  const [allowDestructive, setAllowDestructive] = useState(false);
  const generate = useAction('migrate-generate', {
    onDone({ filename }) {
      toast(`Wrote ${filename}`);
      navigate('/migrations/plan');
    },
  });
  const hasOpenHints = renameHints.some(({ approved }) => !approved);
  const action = (
    <Button
      variant="primary"
      icon={FilePlus2}
      busy={isStale || generate.isPending}
      disabled={hasOpenHints && !allowDestructive}
      onClick={() => generate.mutate({ name: name.trim() || undefined, rename: renames, allowDestructive })}
    >
      Generate Migration
    </Button>
  );
  return (
    <Sheet>
      <Panel
        title={plural(changes.length, 'change')}
        aside={<span className="muted">from the migrations to the declared schema</span>}
        actions={action}
      >
        <div className="plan-options">
          <TextField label="Migration name" placeholder="from the changes" value={name} onChange={setName} />
          {hasOpenHints && (
            <Checkbox
              label="The others are not renames: drop them"
              value={allowDestructive}
              onChange={setAllowDestructive}
            />
          )}
        </div>
      </Panel>
      <ErrorNotice error={generate.error} />
      {renameHints.length > 0 && <RenameHints hints={renameHints} approved={renames} onChange={onRenames} />}
      <Warnings
        warnings={[
          ...warnings,
          ...reviewHints
            .filter(({ kind }) => kind !== 'rename')
            .map(({ objectId, message }) => `${objectId}: ${message}`),
        ]}
      />
      <PlannedChanges changes={changes} />
    </Sheet>
  );
}
