import { identityOf } from '@sbtools/analyzer';
import { type Finding, grouped, hashContent, plural, type ReleaseGateData } from '@sbtools/sdk';

/** `2 errors, 1 warning, 4 notes`. */
export function countsOf({ summary }: ReleaseGateData): string {
  const counts = [plural(summary.errors, 'error'), plural(summary.warnings, 'warning')];
  if (summary.infos > 0) counts.push(plural(summary.infos, 'note'));
  if (summary.suppressed > 0) counts.push(`${grouped(summary.suppressed)} suppressed`);
  return counts.join(', ');
}

/** What the verdict is about, and what it could not see. */
export function extentOf({ summary }: ReleaseGateData): string[] {
  const { files, statements, migrationsDir, commit, since, live, opaqueBlocks, apiRoles, lone } = summary;
  const at = commit ? ` at ${commit.slice(0, 12)}` : '';
  const size = `(${plural(statements, 'statement')})`;
  const beside = lone?.history
    ? `with the history in ${migrationsDir}`
    : 'with no history, so each table that it does not make is taken to hold rows';
  const lines = [
    lone
      ? `Read ${plural(files, 'file')} ${size}, ${beside}.`
      : `Read ${plural(files, 'migration')} ${size} in ${migrationsDir}${at}.`,
  ];
  if (since) lines.push(`Only what was brought since ${since.ref} counts.`);
  if (live)
    lines.push(`Also checked ${live.target} as it was at ${live.capturedAt.slice(0, 16).replace('T', ' ')} UTC.`);
  if (summary.proof) lines.push(summary.proof);
  if (opaqueBlocks > 0) lines.push(`${plural(opaqueBlocks, 'block')} of dynamic SQL could not be followed.`);
  if (apiRoles.length === 0) lines.push('Row-level security was not checked, because config names no API roles.');
  return lines;
}

/** Gives each finding a name that outlives moved lines. Equal findings are told apart by their order. */
export function fingerprinter(): (finding: Finding) => string {
  const seen = new Map<string, number>();
  return (finding) => {
    const identity = identityOf(finding);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    return hashContent(`${identity} ${occurrence}`).slice('sha256:'.length, 'sha256:'.length + 32);
  };
}
