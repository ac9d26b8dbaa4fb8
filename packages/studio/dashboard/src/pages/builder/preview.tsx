import { Code2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '../../api/request.js';
import type { ScaffoldId, ToolOutput } from '../../api/tools.js';
import type { Query } from '../../api/use-tool.js';
import { SqlBlock } from '../../sql/sql-block.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Loading, Working } from '../../ui/loading.js';
import { Notice, Warnings } from '../../ui/notice.js';
import { Panel } from '../../ui/panel.js';

export type Scaffolded = ToolOutput<ScaffoldId>;

export function ScaffoldedFiles({ result: { files, declaredFile, warnings } }: { result: Scaffolded }): ReactNode {
  return (
    <>
      <Warnings banner warnings={warnings} />
      <div className="divided">
        {files.map(({ filename, sql }) => (
          <div key={filename}>
            <p className="mono muted truncate preview-filename">{filename}</p>
            <SqlBlock bare sql={sql} />
          </div>
        ))}
        {declaredFile && (
          <p className="muted small padded breakable">
            The same change goes in <code>{declaredFile}</code>.
          </p>
        )}
      </div>
    </>
  );
}

interface Props {
  query: Query<Scaffolded>;
  isUpdating: boolean;
  /** What the form still lacks, or nothing. */
  waitingFor: string;
}

export function Preview({ query: { data, error }, isUpdating, waitingFor }: Props): ReactNode {
  function content(): ReactNode {
    if (waitingFor) {
      return (
        <EmptyState icon={Code2} title="The SQL appears as you type">
          It needs {waitingFor}.
        </EmptyState>
      );
    }
    // Not an alert: half-typed input is often wrong.
    if (error) {
      return (
        <div className="padded">
          <Notice tone="warn" title={error.message}>
            {error instanceof ApiError && error.code !== 'USAGE' && error.hint}
          </Notice>
        </div>
      );
    }
    return data ? <ScaffoldedFiles result={data} /> : <Loading label="Writing the SQL" />;
  }
  return (
    <Panel title="SQL preview" actions={!waitingFor && isUpdating && data && <Working>Updating</Working>}>
      {content()}
    </Panel>
  );
}
