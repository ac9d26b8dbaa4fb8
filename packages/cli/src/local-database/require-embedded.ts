import { resolveTarget } from '@sbtools/postgres';
import { type Project, SbtError } from '@sbtools/sdk';

/** Where the project's other commands use a server, working on the embedded database instead would mislead. */
export function requireEmbedded(project: Project, command: string, instead: string): void {
  const target = resolveTarget(project);
  if (target.kind === 'embedded') return;
  throw new SbtError(
    'NOT_EMBEDDED',
    `sbt ${command} works only on the embedded database, and this project uses ${target.label} (${target.origin})`,
    { hint: `Nothing was changed. ${instead}` },
  );
}
