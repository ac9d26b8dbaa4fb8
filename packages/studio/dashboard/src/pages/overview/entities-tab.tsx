import { Route } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIntent } from '../../api/queries.js';
import { EntityTable } from '../../intent/entity-table.js';
import { LinkButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Loaded } from '../../ui/loaded.js';

export function EntitiesTab(): ReactNode {
  const adopt = (
    <LinkButton variant="primary" to="/adoption">
      Go to Adoption
    </LinkButton>
  );
  return (
    <Loaded query={useIntent()}>
      {(graph) =>
        graph ? (
          <EntityTable graph={graph} />
        ) : (
          <EmptyState icon={Route} title="There is no intent graph yet" actions={adopt}>
            Adoption compares the database with the migrations, and scores how well sbt understands each table.
          </EmptyState>
        )
      }
    </Loaded>
  );
}
