import type { SchemaGraph } from '@sbtools/schema';
import { compareFindings, type Finding, type MigrationSources } from '@sbtools/sdk';

/** Adds what the last live snapshot shows and the files do not. */
export function withLiveFindings(
  findings: Finding[],
  live: Finding[],
  fromFiles: SchemaGraph,
  sources: MigrationSources,
): Finding[] {
  const known = new Set(findings.map(({ code, objectId }) => `${code} ${objectId}`));
  const added = live
    .filter(({ code, objectId }) => !known.has(`${code} ${objectId}`))
    .map((finding): Finding => {
      if (finding.severity !== 'error' || !mayBePending(finding.objectId ?? '', fromFiles, sources))
        return { ...finding, live: true };
      // Blocking here would also block the migration that fixes it.
      const message = `${finding.message} The migrations end without this fault, so either one is pending or the database has drifted.`;
      return { ...finding, live: true, severity: 'warning', message };
    });
  return [...findings, ...added].sort(compareFindings);
}

/** Whether a migration that the database may not have had yet could be what makes the difference. */
function mayBePending(
  id: string,
  { tables, views, policies, functions }: SchemaGraph,
  sources: MigrationSources,
): boolean {
  const object = [...tables, ...views, ...policies, ...functions].find((each) => each.id === id);
  if (!object) {
    const name = Buffer.from(id.replace(/\(.*/s, '').split('.').at(-1) ?? '');
    return sources.files.some(({ bytes }) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(name));
  }
  // The database has the object, so it has had the file that made it.
  const later = [object, ...policies.filter((policy) => policy.id.startsWith(`${id}.`))];
  return later.some(({ origin, changedAt }) => (changedAt ?? origin)?.file !== object.origin?.file);
}
