import './builder.css';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useHasMigrationsFolder, useIntent, useMigrationFiles } from '../../api/queries.js';
import { useAction } from '../../api/use-action.js';
import { GatePanel } from '../../findings/gate-panel.js';
import { builderLink } from '../../lib/links.js';
import { useParam } from '../../lib/url-state.js';
import { Button, LinkButton } from '../../ui/button.js';
import { ErrorNotice, Notice } from '../../ui/notice.js';
import { Page } from '../../ui/page.js';
import { toast } from '../../ui/toast.js';
import { FORMS } from './forms.js';

export function BuilderPage(): ReactNode {
  const [[formId], [tableId]] = [useParam('form'), useParam('table')];
  const form = FORMS.find(({ id }) => id === formId) ?? FORMS[0];
  const hasFolder = useHasMigrationsFolder();
  return (
    <Page title="Schema Builder" summary="Describe a change, and sbt writes its migration">
      <nav className="toolbar builder-kinds" aria-label="What to build">
        {FORMS.map((each) => (
          <Link
            key={each.id}
            className="button"
            data-variant="ghost"
            href={builderLink(each.id, tableId)}
            aria-current={each === form ? 'page' : undefined}
          >
            <each.icon />
            {each.label}
          </Link>
        ))}
      </nav>
      {useIntent().data === null && <Greenfield />}
      <div className="scroll sheet">
        <div className="builder">
          <form.component key={form.id} title={form.title} />
          {hasFolder && <GatePanel />}
        </div>
      </div>
    </Page>
  );
}

function Greenfield(): ReactNode {
  const init = useAction('studio-greenfield-init', { onDone: () => toast('The project is ready for its first table') });
  const hasHistory = (useMigrationFiles().data?.length ?? 0) > 0;
  const actions = (
    <>
      {hasHistory && (
        <LinkButton small to="/adoption">
          Adopt the project
        </LinkButton>
      )}
      <Button small variant={hasHistory ? 'plain' : 'primary'} busy={init.isPending} onClick={() => init.mutate({})}>
        Initialize Greenfield Project
      </Button>
    </>
  );
  return (
    <>
      <Notice banner tone="accent" actions={actions}>
        {hasHistory
          ? 'There is no intent graph yet, so sbt cannot tell which tables have drifted.'
          : 'This is a new project. Start it with an empty intent graph and a migrations folder.'}
      </Notice>
      <ErrorNotice banner error={init.error} />
    </>
  );
}
