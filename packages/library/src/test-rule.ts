import { BUILT_IN_RULES, type Rule } from '@sbtools/rules';
import { type Config, type Finding, SbtError } from '@sbtools/sdk';
import { analyze } from './analyze.js';

const FIRST_VERSION = 20300101000001;

/**
 * What one rule finds in a Supabase project whose migrations are these, in order. SQL that does not parse is an
 * error, so that a slip in a test cannot pass for a quiet rule.
 */
export async function testRule(
  rule: Rule,
  migrations: string | readonly string[],
  config: Config = {},
): Promise<Finding[]> {
  const folder = config.migrations ?? 'supabase/migrations';
  const files = [migrations].flat().map((sql, index) => [`${folder}/${FIRST_VERSION + index}_test.sql`, sql]);
  const { findings } = await analyze({
    files: Object.fromEntries(files),
    config: { presets: rule.preset && [rule.preset], ...config },
    rules: BUILT_IN_RULES.includes(rule) ? [] : [rule],
  });
  const slip = findings.find(({ code }) => code === 'SYNTAX_ERROR' && code !== rule.code);
  if (slip)
    throw new SbtError('SYNTAX_ERROR', `${slip.file}:${slip.line}: ${slip.message}`, {
      hint: "Correct the test's SQL.",
    });
  return findings.filter(({ code }) => code === rule.code);
}
