import { createContext, openProject, type Project, type ToolContext, type ToolRegistry, type Ui } from '@sbtools/sdk';

/** What the requests of one run of the studio share. */
export interface Session {
  registry: ToolRegistry;
  /** The project as it is on disk now. */
  open(options?: { ui?: Ui; yes?: boolean }): ToolContext;
  /** For its paths only: the project as it is now, or as it started while its config does not open. */
  paths(): Project;
  /** Runs `work` once everything that was queued before it has ended. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result>;
}

export function createSession(launcher: ToolContext): Session {
  const { registry, options, cwd } = launcher;
  let lastTurn: Promise<unknown> = Promise.resolve();
  return {
    registry,
    // --yes on the studio's own command line confirms nothing: each request has to say so itself.
    open: ({ ui, yes = false } = {}) => createContext(openProject({ ...options, cwd, yes }), registry, ui),
    paths() {
      try {
        return openProject({ ...options, cwd });
      } catch {
        return launcher;
      }
    },
    inTurn(work) {
      const result = lastTurn.then(work);
      lastTurn = result.catch(() => {});
      return result;
    },
  };
}
