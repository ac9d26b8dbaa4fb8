import { type Block, defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const hookRunTool = defineTool({
  id: 'hook-run',
  command: 'hook run',
  summary: "What the hook runs: check the refs that git's pre-push gives on stdin",
  examples: ['sbt hook run origin'],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({ remote: z.string().default('origin').describe('The remote being pushed to') }),
  positionals: ['remote'],
  terminalOnly: true,
  async run({ remote }, ctx) {
    const { checkPush } = await import('../hook/check-push.js');
    return {
      pushes: await checkPush(
        process.stdin.isTTY ? '' : await (await import('node:stream/consumers')).text(process.stdin),
        remote,
        ctx,
      ),
    };
  },
  failed: ({ pushes }) => pushes.some(({ gate }) => gate.status === 'fail'),
  present: ({ pushes }): Block[] =>
    pushes.flatMap(({ ref, gate: { status, findings, summary } }): Block[] => [
      { kind: 'findings', findings: findings.filter((finding) => finding.severity !== 'info'), commit: summary.commit },
      status === 'pass'
        ? { kind: 'text', tone: 'good', text: `sbt: the migrations of ${ref} pass.` }
        : {
            kind: 'text',
            tone: 'bad',
            text: `sbt: the push of ${ref} is blocked. Run sbt fix --unsafe or add a waiver, and commit; or skip the check with git push --no-verify.`,
          },
    ]),
});
