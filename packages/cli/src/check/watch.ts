import { setTimeout } from 'node:timers/promises';
import { inputsOf, keyOf, liveSchemaOf, newAnalyzer, runGate } from '@sbtools/analyzer';
import { type Block, openProject, type ReleaseGateData, type ToolContext, toSbtError } from '@sbtools/sdk';

/** Polling sees what a watcher misses: folders made later, and edits on a mounted or shared drive. */
const POLL_MS = 300;
const CLEAR_SCREEN = '\u001b[2J\u001b[H';

interface WatchOptions {
  since?: string;
  failOn: 'error' | 'warning';
  present(gate: ReleaseGateData, ctx: ToolContext): Promise<Block[]>;
}

/** Checks the project again whenever an input changes, with one analyzer, until the process is ended. */
export async function watchProject(ctx: ToolContext, { since, failOn, present }: WatchOptions): Promise<never> {
  const analyzer = newAnalyzer(ctx);
  for (let shown: string | undefined; ; await setTimeout(POLL_MS)) {
    try {
      const current = ctx.forProject(openProject(ctx.options));
      const inputs = inputsOf(current);
      const key = keyOf(inputs);
      if (key === shown) continue;
      shown = key;
      analyzer.update({ ...inputs, live: liveSchemaOf(current) });
      const gate = await runGate(current, { since, failOn, analyzer });
      if (process.argv.includes('--json')) await ctx.ui.write(`${JSON.stringify(gate)}\n`);
      else {
        if (ctx.ui.interactive) await ctx.ui.write(CLEAR_SCREEN);
        const footer = `Checked at ${new Date().toLocaleTimeString()}. Watching for changes; Ctrl-C stops.`;
        ctx.ui.show([...(await present(gate, current)), { kind: 'text', tone: 'muted', text: footer }]);
      }
    } catch (thrown) {
      if (shown === undefined) throw thrown;
      // A config that is half typed will be whole again soon.
      const { message, hint } = toSbtError(thrown);
      if (message !== shown) ctx.ui.warn(`${message}. ${hint}`);
      shown = message;
    }
  }
}
