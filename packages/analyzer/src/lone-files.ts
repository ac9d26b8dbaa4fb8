import {
  type Finding,
  isFolder,
  noStore,
  type ReleaseGateData,
  resolveSettings,
  type SourceFile,
  type ToolContext,
} from '@sbtools/sdk';
import { type AnalyzerInputs, inputsOf } from './inputs.js';
import { newAnalyzer } from './project-analyzer.js';
import { applySince } from './suppress/since.js';
import { summarise } from './verdict.js';

/** A file from outside the history has no place in its order yet. */
const ABOUT_NAMES = ['NAMING_VIOLATION', 'DUPLICATE_VERSION'];

/**
 * The verdict on some files alone. Those of the project's history are checked in their place, and the others after it,
 * in the order given. With no history, a table that they do not make is taken to exist and to hold rows.
 */
export async function checkFiles(
  ctx: ToolContext,
  files: readonly SourceFile[],
  failOn: 'error' | 'warning',
): Promise<ReleaseGateData> {
  const hasHistory = isFolder(ctx.migrationsDir) && ctx.sources({ allowMissing: true }).files.length > 0;
  const inputs = hasHistory ? inputsOf(ctx) : inputsWithoutHistory(ctx, files);
  const analyzer = newAnalyzer(ctx, hasHistory ? undefined : noStore).update(inputs);
  const known = new Set(analyzer.history().migrations.map(({ path }) => path));
  const drafts = files.filter(({ path }) => !known.has(path));
  const before = drafts.length > 0 ? await analyzer.findings() : undefined;
  const gate = await analyzer.update({ ...inputs, drafts }).verdict({ failOn });

  const paths = new Set(files.map(({ path }) => path));
  const isInFiles = ({ file = '' }: { file?: string }): boolean => paths.has(file);
  // A file can open a table whose finding points at an older one.
  const others = gate.findings.filter((finding) => !isInFiles(finding));
  const brought = before ? applySince({ findings: others, suppressed: [] }, before, '').findings : [];
  const isAboutSql = ({ code, file = '' }: Finding): boolean => known.has(file) || !ABOUT_NAMES.includes(code);
  const checked = (await analyzer.folded()).files.filter(({ path }) => paths.has(path));
  const sum = (field: 'statementCount' | 'opaqueBlockCount'): number =>
    checked.reduce((total, file) => total + file[field], 0);
  return summarise(
    {
      findings: [...gate.findings.filter(isInFiles), ...brought].filter(isAboutSql),
      suppressed: gate.suppressed.filter(isInFiles),
    },
    {
      ...gate.summary,
      files: checked.length,
      statements: sum('statementCount'),
      opaqueBlocks: sum('opaqueBlockCount'),
      lone: { history: known.size },
    },
  );
}

function inputsWithoutHistory(ctx: ToolContext, files: readonly SourceFile[]): AnalyzerInputs {
  const sources = { ...ctx.sources({ allowMissing: true }), dir: '.' };
  const settings = resolveSettings(ctx.config, ctx.supabase, { dir: files[0]?.path ?? '', files: () => [...files] });
  return { ...inputsOf({ ...ctx, sources: () => sources }), settings: { ...settings, withoutHistory: true } };
}
