import { existsSync } from 'node:fs';
import { describeProblem, type Problem } from '@sbtools/migrate/apply';
import { artifactPath, type Finding, type GateOutcome, plural, SbtError, type ToolContext } from '@sbtools/sdk';

const SHOWN_ERRORS = 5;

/** Without a setting, the gate binds a checkout in which it has been run. Its stored verdict is never read. */
export const isGateEnforced = (ctx: ToolContext): boolean =>
  ctx.config.apply?.requireGate ?? existsSync(artifactPath(ctx, 'studio.release.gate', '1.0.0'));

const problemOf = ({ code, message, fix = '', file, line }: Finding): Problem => ({
  code,
  message: `${code}: ${message}`,
  hint: fix,
  file,
  line: file === undefined ? undefined : (line ?? 1),
});

const listErrors = (errors: readonly Problem[]): string[] => [
  ...errors.slice(0, SHOWN_ERRORS).map(describeProblem),
  ...(errors.length > SHOWN_ERRORS ? [`… and ${errors.length - SHOWN_ERRORS} more`] : []),
];

async function errorsOf(ctx: ToolContext): Promise<Problem[]> {
  ctx.ui.progress('Running the release gate');
  const { runGate } = await import('@sbtools/analyzer');
  try {
    return (await runGate(ctx)).findings.filter(({ severity }) => severity === 'error').map(problemOf);
  } catch (error) {
    // A gate that cannot run has not passed, but it stops only a project that enforces it.
    if (!(error instanceof SbtError) || isGateEnforced(ctx)) throw error;
    return [{ code: error.code, message: `${error.code}: ${error.message}`, hint: error.hint }];
  }
}

export interface GateCheck {
  gate: GateOutcome;
  /** Why apply stops. */
  refusal?: Problem;
  /** What apply says as it goes on. */
  gateWarning?: string;
}

/** The one decision on the gate, for plan and apply alike. The gate runs once for a command. */
export async function checkGate(ctx: ToolContext, pendingPaths: readonly string[]): Promise<GateCheck> {
  const errors = await ctx.memo('gate errors', () => errorsOf(ctx));
  const enforced = isGateEnforced(ctx);
  const paths = new Set<string | undefined>(pendingPaths);
  const pending = errors.filter(({ file }) => paths.has(file));
  const gate: GateOutcome = { status: errors.length > 0 ? 'fail' : 'pass', enforced, errors: errors.length, pending };
  const fails = `The release gate fails with ${plural(errors.length, 'error')}`;
  if (enforced) {
    if (errors.length === 0) return { gate };
    const message = [fails, ...listErrors([...pending, ...errors.filter((error) => !pending.includes(error))])].join(
      '\n',
    );
    const hint = 'Nothing is applied until it passes. sbt check shows each finding with its fix.';
    return { gate, refusal: { code: 'GATE_FAILED', message, hint } };
  }
  const howToEnforce =
    'To make a failing gate stop an apply, set "apply": { "requireGate": true } in .sbt/config.json.';
  if (errors.length === 0)
    return { gate, gateWarning: `The release gate passes, but is not enforced. ${howToEnforce}` };
  const where =
    pending.length === errors.length ? 'in' : `${pending.length === 0 ? 'none' : pending.length} of them in`;
  const lines = [
    `${fails}, ${where} the pending files.`,
    ...listErrors(pending),
    `sbt check shows each finding with its fix. ${howToEnforce}`,
  ];
  return { gate, gateWarning: lines.join('\n') };
}

/** An enforced gate refuses before any database is opened or created. */
export async function refuseIfGateFails(ctx: ToolContext): Promise<void> {
  const { refusal } = isGateEnforced(ctx) ? await checkGate(ctx, []) : {};
  if (refusal) throw new SbtError(refusal.code, refusal.message, { hint: refusal.hint, refusal: true });
}
