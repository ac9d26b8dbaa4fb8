import { Sprout } from 'lucide-react';
import type { ReactNode } from 'react';
import { useProject } from '../api/queries.js';
import { LinkButton } from '../ui/button.js';
import { EmptyState } from '../ui/empty-state.js';

/** What a page shows in a folder that has no migrations. */
export function GetStarted({ title, actions }: { title: string; actions?: ReactNode }): ReactNode {
  const project = useProject().data;
  const design = (
    <LinkButton variant="primary" to="/schema-builder">
      Open the Schema Builder
    </LinkButton>
  );
  return (
    <EmptyState
      icon={Sprout}
      tone="accent"
      title={title}
      actions={
        <>
          {design}
          {actions}
        </>
      }
    >
      Design a table and sbt writes its migration to <code>{project?.migrationsDir}</code>. If your migrations are
      elsewhere, start the studio with <code className="nowrap">--migrations</code>.
    </EmptyState>
  );
}
