import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readTextIfPresent } from './files.js';
import type { RuleInfo } from './findings.js';
import { PACKAGE_ROOT } from './version.js';

// The pages under docs/rules ship in the package. A plugin's rule brings its own text.

const FOLDER = join(PACKAGE_ROOT, 'docs', 'rules');
const CODE = /^[A-Z][A-Z0-9_]+$/;

export interface RulePage {
  code: string;
  summary: string;
  markdown: string;
}

export const ruleCodes = (pluginRules: readonly RuleInfo[] = []): string[] =>
  [...readdirSync(FOLDER).map((name) => name.replace(/\.md$/, '')), ...pluginRules.map(({ code }) => code)]
    .filter((code) => CODE.test(code) && code !== 'README')
    .sort();

export function rulePage(code: string, pluginRules: readonly RuleInfo[] = []): RulePage | undefined {
  const rule = pluginRules.find((each) => each.code === code);
  const own = rule && `# ${code}\n\n${rule.docs?.trim() ?? 'Its plugin does not describe it.'}\n`;
  const markdown = own ?? (CODE.test(code) ? readTextIfPresent(join(FOLDER, `${code}.md`)) : undefined);
  if (markdown === undefined) return undefined;
  const summary =
    markdown
      .split(/\r?\n\r?\n/)[1]
      ?.replace(/\s+/g, ' ')
      .trim() ?? code;
  return { code, summary, markdown };
}
