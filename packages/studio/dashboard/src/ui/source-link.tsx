import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useMigrationFiles } from '../api/queries.js';
import { migrationLink } from '../lib/links.js';

/** A place in a file. It is a link when the editor can open the file. */
export function SourceLink({ file, line }: { file: string; line?: number }): ReactNode {
  const migration = useMigrationFiles().data?.find(({ path }) => path === file);
  const label = (migration?.filename ?? file) + (line ? `:${line}` : '');
  if (!migration) return <span className="muted small truncate">{label}</span>;
  return (
    <Link className="link small truncate source-link" href={migrationLink(file, line)} title={label}>
      {label}
    </Link>
  );
}
