import { ArrowRight, Shield } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '../../lib/format.js';
import { builderLink, migrationLink } from '../../lib/links.js';
import { createStore, type Store } from '../../lib/store.js';
import { ToneIcon } from '../../ui/badge.js';
import { LinkButton } from '../../ui/button.js';
import { Panel } from '../../ui/panel.js';
import { type Scaffolded, ScaffoldedFiles } from './preview.js';

/** The migrations that the forms have written since the page was loaded. */
export const writtenPaths: Store<string[]> = createStore<string[]>([]);

/** What was just written, and where to go from here. */
export function Written({ result, tableId }: { result: Scaffolded; tableId?: string }): ReactNode {
  const title = (
    <span className="row" role="status">
      <ToneIcon tone="good" />
      Wrote {plural(result.files.length, 'migration')}
    </span>
  );
  return (
    <Panel title={title}>
      <ScaffoldedFiles result={result} />
      <div className="panel-footer">
        <LinkButton variant="ghost" to={migrationLink(result.files[0]?.path ?? '')}>
          Open in the editor
        </LinkButton>
        {tableId && (
          <LinkButton icon={Shield} to={builderLink('policy', tableId)}>
            Add a policy
          </LinkButton>
        )}
        <LinkButton icon={ArrowRight} to="/migrations/plan">
          Plan and apply
        </LinkButton>
      </div>
    </Panel>
  );
}
