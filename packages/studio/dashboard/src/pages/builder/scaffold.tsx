import { FilePlus2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { hasCode } from '../../api/request.js';
import type { ScaffoldId, ToolInput } from '../../api/tools.js';
import { useAction } from '../../api/use-action.js';
import { useTool } from '../../api/use-tool.js';
import { listed } from '../../lib/format.js';
import { useDebounced } from '../../lib/use-debounced.js';
import { Button } from '../../ui/button.js';
import { Checkbox } from '../../ui/fields.js';
import { ErrorNotice } from '../../ui/notice.js';
import { Panel } from '../../ui/panel.js';
import { Preview } from './preview.js';
import { Written, writtenPaths } from './written.js';

const TYPING_PAUSE_MS = 200;

interface Props<Id extends ScaffoldId> {
  title: string;
  tool: Id;
  input: ToolInput<Id>;
  /** What must be filled in before there is anything to preview, by the words that ask for it. */
  needs: Record<string, unknown>;
  /** The table that a follow-up, such as its first policy, would be about. */
  newTableId?: string;
  onWritten(): void;
  children: ReactNode;
}

/** A form beside the SQL that its scaffold gives for it. The preview is the tool itself, as a dry run. */
export function Scaffold<Id extends ScaffoldId>({
  title,
  tool,
  input,
  needs,
  newTableId,
  onWritten,
  children,
}: Props<Id>): ReactNode {
  const missing = Object.keys(needs).filter((words) => !needs[words]);
  const [acceptsDrift, setAcceptsDrift] = useState(false);
  const [writtenTableId, setWrittenTableId] = useState<string>();
  const whole: ToolInput<ScaffoldId> = { ...input, yes: acceptsDrift };
  const current = missing.length === 0 ? JSON.stringify(whole) : undefined;
  const settled = useDebounced(current, TYPING_PAUSE_MS);
  const preview = useTool<ScaffoldId>(
    tool,
    { ...JSON.parse(settled ?? '{}'), dryRun: true },
    {
      sources: ['files', 'intent'],
      enabled: settled !== undefined && current !== undefined,
      keepPrevious: settled !== undefined,
    },
  );
  const generate = useAction<ScaffoldId>(tool, {
    onDone({ files }) {
      writtenPaths.set([...writtenPaths.get(), ...files.map(({ path }) => path)]);
      setWrittenTableId(newTableId);
      setAcceptsDrift(false);
      onWritten();
    },
  });
  const isUpdating = settled !== current || preview.isFetching;
  const canGenerate = current !== undefined && !isUpdating && preview.isSuccess;

  return (
    <>
      <form
        className="stack builder-form"
        onSubmit={(event) => {
          event.preventDefault();
          if (canGenerate && !generate.isPending) generate.mutate(whole);
        }}
      >
        <Panel title={title}>
          <div className="stack padded">
            {children}
            {(acceptsDrift || hasCode(preview.error, 'ENTITY_DRIFTED')) && (
              <Checkbox
                label="Build on this table although it has drifted"
                value={acceptsDrift}
                onChange={setAcceptsDrift}
              />
            )}
            <ErrorNotice error={generate.error} />
          </div>
          <div className="panel-footer">
            <Button type="submit" variant="primary" icon={FilePlus2} busy={generate.isPending} disabled={!canGenerate}>
              Generate Migration
            </Button>
          </div>
        </Panel>
      </form>
      {generate.data && current === undefined ? (
        <Written result={generate.data} tableId={writtenTableId} />
      ) : (
        <Preview query={preview} isUpdating={isUpdating} waitingFor={listed(missing)} />
      )}
    </>
  );
}
