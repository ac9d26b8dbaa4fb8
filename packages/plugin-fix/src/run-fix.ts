import { join } from 'node:path';
import { baseOf, newAnalyzer } from '@sbtools/analyzer';
import { frozenMigrations, planFixes } from '@sbtools/fix';
import {
  didYouMean,
  type Finding,
  plural,
  type RunContext,
  readFileIfPresent,
  redactSecrets,
  ruleCodes,
  SbtError,
  writeFileAtomic,
} from '@sbtools/sdk';
import { createTwoFilesPatch } from 'diff';
import { appliedMigrations } from './applied.js';
import type { FixInput } from './fix-tool.js';
import type { FixResult } from './result.js';

export async function runFix(
  { code: codes, object, file, unsafe, dryRun, since }: FixInput,
  ctx: RunContext,
): Promise<FixResult> {
  const analyzer = newAnalyzer(ctx);
  const known = ruleCodes(analyzer.rules);
  const unknown = codes?.find((code) => !known.includes(code));
  if (unknown !== undefined)
    throw new SbtError('UNKNOWN_RULE', `There is no rule ${unknown}`, {
      hint: `${didYouMean(unknown, known)}sbt explain lists the rules.`,
    });

  const read = new Map(ctx.sources().files.map(({ path, bytes }) => [path, Buffer.from(bytes)]));
  const frozen = frozenMigrations(ctx, since);
  const { fixed, skipped, files, warnings, gate } = await planFixes(ctx, {
    analyzer,
    unsafe,
    since: since === undefined ? undefined : await baseOf(ctx, since),
    isWanted: (finding) =>
      (codes?.includes(finding.code) ?? finding.severity !== 'info') &&
      (object === undefined || finding.objectId === object) &&
      (file === undefined || finding.file === file),
    frozenBecause: async (path) => frozen(path) ?? (await ctx.memo('applied', () => appliedMigrations(ctx))).get(path),
    onProgress: ({ code, objectId = '' }) => ctx.ui.progress(`Trying a fix for ${code} ${objectId}`),
  });

  const changed = [...files].filter(([path, text]) => read.get(path)?.toString() !== text);
  const diff = redactSecrets(changed.map(([path, text]) => patchOf(path, read.get(path)?.toString(), text)).join(''));
  const isAsked = ctx.ui.interactive && !ctx.options.yes && !dryRun && changed.length > 0;
  if (isAsked) ctx.ui.show([{ kind: 'sql', sql: diff, isDiff: true }]);
  const written =
    !dryRun &&
    changed.length > 0 &&
    (!isAsked || (await ctx.ui.confirm(`Write ${plural(changed.length, 'file')}?`, { initial: true })));
  if (written) write(changed, read, ctx);

  const about = ({ code, severity, objectId, file, line, message }: Finding) => ({
    code,
    severity,
    objectId,
    file,
    line,
    message,
  });
  return {
    status: isAsked && !written ? 'declined' : gate.status,
    written,
    fixed: fixed.map(({ finding, title }) => ({ ...about(finding), title })),
    skipped: skipped.map(({ finding, reason }) => ({ ...about(finding), reason })),
    files: changed.map(([path]) => ({ path, change: read.has(path) ? 'edited' : 'added' })),
    diff,
    wasShown: isAsked,
    warnings,
  };
}

const patchOf = (path: string, before: string | undefined, after: string): string =>
  createTwoFilesPatch(
    before === undefined ? '/dev/null' : `a/${path}`,
    `b/${path}`,
    before ?? '',
    after,
    undefined,
    undefined,
    { context: 2 },
  ).replace(/^=+\n/, '');

/** New files go first, so that a run which is cut short has doubled a statement and not lost one. */
function write(changed: [path: string, text: string][], read: ReadonlyMap<string, Buffer>, ctx: RunContext): void {
  for (const [path] of changed) {
    const [now, then] = [readFileIfPresent(join(ctx.projectRoot, path)), read.get(path)];
    if (now && then ? now.equals(then) : now === then) continue;
    throw new SbtError('CHANGED_ON_DISK', `${path} changed while the fixes were being worked out`, {
      hint: 'Nothing was written. Run sbt fix again.',
    });
  }
  for (const [path, text] of changed.toSorted(([left], [right]) => Number(read.has(left)) - Number(read.has(right)))) {
    const place = join(ctx.projectRoot, path);
    writeFileAtomic(read.has(path) ? ctx.tree.realPath(place) : place, text);
  }
  ctx.reload();
}
