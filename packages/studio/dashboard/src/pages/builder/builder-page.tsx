import './builder.css';
import type { Finding, LayoutName } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useHasMigrationsFolder, useIntent, useMigrationFiles, useProject } from '../../api/queries.js';
import { useAction } from '../../api/use-action.js';
import { GatePanel } from '../../findings/gate-panel.js';
import { builderLink } from '../../lib/links.js';
import { useStore } from '../../lib/store.js';
import { useParam } from '../../lib/url-state.js';
import { Button } from '../../ui/button.js';
import { ErrorNotice, Notice } from '../../ui/notice.js';
import { Page } from '../../ui/page.js';
import { toast } from '../../ui/toast.js';
import { FORMS } from './forms.js';
import { writtenPaths } from './written.js';

export function BuilderPage(): ReactNode {
  const [[formId], [tableId]] = [useParam('form'), useParam('table')];
  const form = FORMS.find(({ id }) => id === formId) ?? FORMS[0];
  const hasFolder = useHasMigrationsFolder();
  const [intent, files, written] = [useIntent().data, useMigrationFiles().data, useStore(writtenPaths)];
  const isNew = intent === null && files?.length === 0;
  const concerns = ({ file = '', objectId, subject }: Finding): boolean =>
    written.includes(file) || (subject === 'schema' && tableId !== undefined && objectId === tableId);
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
      {isNew && <Greenfield />}
      <OrmNotice />
      <div className="scroll sheet">
        <div className="builder">
          <form.component key={form.id} title={form.title} />
          {hasFolder && <GatePanel concerns={concerns} />}
        </div>
      </div>
    </Page>
  );
}

const OWN_SCHEMA_FILES: Partial<Record<LayoutName, string>> = {
  prisma: 'schema.prisma',
  drizzle: 'your Drizzle schema',
};

/** Prisma and Drizzle write migrations from a schema of their own, which knows nothing of what is built here. */
function OrmNotice(): ReactNode {
  const layout = useProject().data?.layout;
  const file = layout && OWN_SCHEMA_FILES[layout];
  if (!file) return null;
  return (
    <Notice banner tone="warn">
      This project's tables come from {file}. Change tables, columns and indexes there, or the two will disagree. Use
      these forms for what it does not hold, such as policies and functions.
    </Notice>
  );
}

function Greenfield(): ReactNode {
  const init = useAction('studio-greenfield-init', { onDone: () => toast('The project is ready for its first table') });
  const action = (
    <Button small variant="primary" busy={init.isPending} onClick={() => init.mutate({})}>
      Initialize Greenfield Project
    </Button>
  );
  return (
    <>
      <Notice banner tone="accent" actions={action}>
        This is a new project, with no migrations yet.
      </Notice>
      <ErrorNotice banner error={init.error} />
    </>
  );
}
