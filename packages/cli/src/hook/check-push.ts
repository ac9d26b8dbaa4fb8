import { inputsOf, keyOf } from '@sbtools/analyzer';
import { branchPoint, git, projectAt, type ReleaseGateData, type ToolContext } from '@sbtools/sdk';

export interface CheckedPush {
  ref: string;
  gate: ReleaseGateData;
}

const isAbsent = (objectName: string): boolean => /^0+$/.test(objectName);

/** Checks each commit that git is about to push. `refLines` is what a pre-push hook reads on stdin. */
export async function checkPush(refLines: string, remote: string, ctx: ToolContext): Promise<CheckedPush[]> {
  const checked = new Map<string, CheckedPush>();
  for (const line of refLines.split('\n')) {
    const [object, remoteRef, remoteObject] = line.trim().split(' ').slice(-3);
    if (!object || !remoteRef || !remoteObject || isAbsent(object)) continue;
    // A tag can point at something other than a commit.
    const commit = git(ctx.projectRoot, 'rev-parse', '--verify', '--quiet', `${object}^{commit}`);
    if (commit === undefined) continue;
    const since = baseOf({ commit, remote, remoteRef, remoteObject }, ctx.projectRoot);
    if (checked.has(`${commit} ${since}`) || !bringsAnything(commit, since, ctx)) continue;
    const gate = await ctx.runTool<ReleaseGateData>('studio-release-gate', { commit, since });
    checked.set(`${commit} ${since}`, { ref: remoteRef.replace(/^refs\/(heads|tags)\//, ''), gate });
  }
  return [...checked.values()];
}

interface Push {
  commit: string;
  remote: string;
  remoteRef: string;
  remoteObject: string;
}

/**
 * What counts as shipped: the remote's main branch. A migration on one's own branch may still be edited, and a
 * fault that was pushed there unchecked should still be reported. With nothing shipped, all of history is checked.
 */
function baseOf({ commit, remote, remoteRef, remoteObject }: Push, cwd: string): string | undefined {
  const sharesHistory = (ref: string): boolean => git(cwd, 'merge-base', '--end-of-options', ref, commit) !== undefined;
  const head = git(cwd, 'symbolic-ref', '--quiet', '--short', `refs/remotes/${remote}/HEAD`);
  const main = [head, `${remote}/main`, `${remote}/master`].find((ref) => ref !== undefined && sharesHistory(ref));
  const isPushToMain = main === undefined || `refs/heads/${main.slice(remote.length + 1)}` === remoteRef;
  if (!isPushToMain) return main;
  return !isAbsent(remoteObject) && sharesHistory(remoteObject) ? remoteObject : undefined;
}

/** Most pushes touch no migration and no setting, and should not wait for the gate. */
function bringsAnything(commit: string, since: string | undefined, ctx: ToolContext): boolean {
  if (since === undefined) return true;
  const inputsAt = (revision: string): string => keyOf(inputsOf(projectAt(ctx, revision)));
  return inputsAt(commit) !== inputsAt(branchPoint(ctx.projectRoot, since, commit));
}
