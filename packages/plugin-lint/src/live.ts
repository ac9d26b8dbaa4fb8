import { withAudit } from '@sbtools/access';
import type { SchemaRule } from '@sbtools/rules';
import { findingsOf } from '@sbtools/rules';
import type { SchemaGraph } from '@sbtools/schema';
import { compareFindings, type Finding, graphOfAst, graphOfSnapshot, type ToolContext } from '@sbtools/sdk';

/** Adds what the last live snapshot shows and the files do not. */
export async function withLiveFindings(
  findings: Finding[],
  rules: readonly SchemaRule[],
  cacheName: string,
  ctx: ToolContext,
): Promise<Finding[]> {
  const snapshot = ctx.stored('studio.schema.snapshot');
  if (snapshot?.source !== 'live') return findings;
  const known = new Set(findings.map(({ code, objectId }) => `${code} ${objectId}`));
  const live = await withAudit(ctx, `${cacheName}-live`, graphOfSnapshot(snapshot), [], (audit) =>
    findingsOf(rules, audit),
  );
  const fromFiles = graphOfAst(await ctx.need('studio.sql.ast'));
  const added = live
    .filter(({ code, objectId }) => !known.has(`${code} ${objectId}`))
    .map((finding): Finding => {
      if (finding.severity !== 'error' || !mayBePending(finding.objectId ?? '', fromFiles, ctx))
        return { ...finding, live: true };
      // Blocking here would also block the migration that mends it.
      const message = `${finding.message} The migrations end without this fault, so either one is pending or the database has drifted.`;
      return { ...finding, live: true, severity: 'warning', message };
    });
  return [...findings, ...added].sort(compareFindings);
}

/** Whether a migration that the database may not have had yet could be what makes the difference. */
function mayBePending(id: string, { tables, views, policies, functions }: SchemaGraph, ctx: ToolContext): boolean {
  const object = [...tables, ...views, ...policies, ...functions].find((each) => each.id === id);
  if (!object) {
    const name = Buffer.from(id.replace(/\(.*/s, '').split('.').at(-1) ?? '');
    return ctx
      .sources()
      .files.some(({ bytes }) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(name));
  }
  // The database has the object, so it has had the file that made it.
  const later = [object, ...policies.filter((policy) => policy.id.startsWith(`${id}.`))];
  return later.some(({ origin, changedAt }) => (changedAt ?? origin)?.file !== object.origin?.file);
}
