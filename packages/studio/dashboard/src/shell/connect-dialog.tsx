import type { ReactNode } from 'react';
import { Dialog } from '../ui/dialog.js';

export function ConnectDialog({ onClose }: { onClose(): void }): ReactNode {
  return (
    <Dialog title="Connect a database" onClose={onClose}>
      <p>
        Findings, the diagram and access come from the migration files alone. With your database, sbt also shows which
        migrations are pending and what was changed by hand. It only reads until you apply something.
      </p>
      <p>
        Put its URL in <code>.env</code> at the project's root, and this page will follow:
      </p>
      <pre className="sql-block sql-text">SBT_DATABASE_URL=postgres://user:password@host:5432/database</pre>
      <p>Or start the studio on one:</p>
      <pre className="sql-block sql-text">{'sbt studio --db-url "$DATABASE_URL"\nsbt studio --env staging'}</pre>
      <p className="soft">
        Without one, migrations are applied to an embedded Postgres in <code>.sbt/local-db</code>, which is for trying
        them.
      </p>
    </Dialog>
  );
}
