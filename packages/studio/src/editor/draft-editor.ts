import { completionsAt, LiveProject } from '@sbtools/lsp';
import type { Finding, ToolContext } from '@sbtools/sdk';
import type { DraftCompletions } from '../protocol.js';

/** Answers about unsaved text as the language server does. The project's own verdict is left as it is. */
export class DraftEditor {
  private live: LiveProject | undefined;

  findings(ctx: ToolContext, path: string, sql: string): Promise<Finding[]> {
    return this.withDraft(ctx, path, sql, (live) => live.findingsIn(path));
  }

  completions(ctx: ToolContext, path: string, sql: string, offset: number): Promise<DraftCompletions> {
    return this.withDraft(ctx, path, sql, (live) => completionsAt(live, { path, text: sql, offset }));
  }

  private withDraft<Result>(
    ctx: ToolContext,
    path: string,
    sql: string,
    work: (live: LiveProject) => Promise<Result>,
  ): Promise<Result> {
    const live = this.live?.ctx.migrationsDir === ctx.migrationsDir ? this.live : new LiveProject(ctx);
    this.live = live;
    return live.inTurn(() => {
      live.refresh();
      live.setText(path, sql);
      return work(live).finally(() => live.setText(path, undefined));
    });
  }
}
