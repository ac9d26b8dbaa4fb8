import { defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const completionTool = defineTool({
  id: 'completion',
  summary: 'Print the script that gives a shell tab completion',
  examples: [
    'sbt completion bash > ~/.local/share/bash-completion/completions/sbt',
    'sbt completion zsh > "$fpath[1]/_sbt"',
    'sbt completion fish > ~/.config/fish/completions/sbt.fish',
  ],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({ shell: z.enum(['bash', 'zsh', 'fish']).describe('The shell') }),
  positionals: ['shell'],
  terminalOnly: true,
  async run({ shell }, { registry }) {
    const [{ completionTree }, { SCRIPTS }] = await Promise.all([
      import('../completion/tree.js'),
      import('../completion/scripts.js'),
    ]);
    return { shell, script: SCRIPTS[shell](completionTree(registry.tools)) };
  },
  present: ({ script }) => [{ kind: 'raw', text: script }],
});
