import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readTextIfPresent } from './files.js';
import { PACKAGE_ROOT } from './version.js';

// The pages under docs/rules ship in the package. They are the one list of rules, for help, SARIF and config checks.

const FOLDER = join(PACKAGE_ROOT, 'docs', 'rules');
const CODE = /^[A-Z][A-Z0-9_]+$/;

export interface RulePage {
  code: string;
  summary: string;
  markdown: string;
}

export const ruleCodes = (): string[] =>
  readdirSync(FOLDER)
    .map((name) => name.replace(/\.md$/, ''))
    .filter((code) => CODE.test(code) && code !== 'README')
    .sort();

export function rulePage(code: string): RulePage | undefined {
  const markdown = CODE.test(code) ? readTextIfPresent(join(FOLDER, `${code}.md`)) : undefined;
  if (markdown === undefined) return undefined;
  const summary = markdown.split(/\r?\n\r?\n/)[1]?.replace(/\s+/g, ' ') ?? code;
  return { code, summary, markdown };
}
