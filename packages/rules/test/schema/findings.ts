import { analyze } from '../../../library/src/analyze.js';
import { lintPlugin } from '../../../plugin-lint/src/index.js';
import { sqlParsePlugin } from '../../../plugin-sql-parse/src/index.js';
import { contextFor } from '../../../sdk/test/scratch.js';

export const contextIn = (cwd) => contextFor(cwd, [sqlParsePlugin, lintPlugin]);

/** What the schema rules find in a Supabase project with these migrations. */
export async function findingsOf(...migrations) {
  const files = Object.fromEntries(migrations.map((sql, at) => [`supabase/migrations/2026010100000${at}_m.sql`, sql]));
  const { findings } = await analyze({ files: { ...files, 'supabase/config.toml': '' } });
  return findings.filter(({ subject }) => subject === 'schema');
}

export const alarmsOf = async (...migrations) =>
  (await findingsOf(...migrations)).filter(({ category, severity }) => category === 'exposure' && severity !== 'info');
