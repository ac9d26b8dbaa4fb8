import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Finding,
  hashContent,
  hashFiles,
  type MigrationSources,
  type Project,
  type ReleaseGateData,
  type ToolContext,
} from '@sbtools/sdk';

/** What the gate would find in a file if it held `sql`. The project's own verdict is left as it is. */
export async function checkDraft(ctx: ToolContext, path: string, sql: string): Promise<Finding[]> {
  const sources = withText(ctx.sources(), path, sql);
  const scratch = mkdtempSync(join(tmpdir(), 'sbt-draft-'));
  try {
    const project: Project = { ...ctx, artifactsDir: join(scratch, 'artifacts'), sources: () => sources };
    const gate = await ctx.forProject(project).runTool<ReleaseGateData>('studio-release-check');
    return gate.findings.filter((finding) => finding.file === path);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function withText(sources: MigrationSources, path: string, sql: string): MigrationSources {
  const bytes = Buffer.from(sql);
  const files = sources.files.map((file) => (file.path === path ? { ...file, bytes, hash: hashContent(bytes) } : file));
  return { ...sources, files, hash: hashFiles(sources.roles ? [sources.roles, ...files] : files) };
}
