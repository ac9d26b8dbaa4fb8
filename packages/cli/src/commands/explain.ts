import { type Block, defineTool, didYouMean, type RulePage, ruleCodes, rulePage, SbtError } from '@sbtools/sdk';
import * as z from 'zod';

type Explanation = RulePage | { rules: Omit<RulePage, 'markdown'>[] };

export const explainTool = defineTool({
  id: 'explain',
  summary: "Print a rule's page, or list the rules",
  examples: ['sbt explain RLS_DISABLED', 'sbt explain'],
  layer: 'validate',
  audience: 'mixed',
  input: z.object({ code: z.string().optional().describe('The code of a finding') }),
  positionals: ['code'],
  async run({ code }, { registry }): Promise<Explanation> {
    const rules = registry.plugins.flatMap((plugin) => plugin.rules ?? []);
    if (code === undefined)
      return { rules: ruleCodes(rules).map((each) => ({ code: each, summary: rulePage(each, rules)?.summary ?? '' })) };
    const page = rulePage(code.toUpperCase().replaceAll('-', '_'), rules);
    if (page) return page;
    throw new SbtError('UNKNOWN_RULE', `There is no rule ${code}`, {
      hint: `${didYouMean(code, ruleCodes(rules))}sbt explain lists the rules.`,
    });
  },
  present(explanation): Block[] {
    if ('rules' in explanation) {
      return [
        { kind: 'table', columns: ['Code', 'Finds'], rows: explanation.rules.map((rule) => [rule.code, rule.summary]) },
      ];
    }
    const waiving = `\nTo accept one finding in a new file, put this above its statement:\n\n  -- sbt-ignore ${explanation.code}: why it is safe\n\nLeave a file that has shipped as it is, and add this to "waivers" in .sbt/config.json:\n\n  { "code": "${explanation.code}", "object": "schema.name", "reason": "why it is safe" }\n`;
    return [{ kind: 'raw', text: explanation.markdown + waiving }];
  },
});
