import { migrationFile, supabaseProject, writeFiles } from '../../../sdk/test/scratch.js';
import { contextIn } from '../schema/findings.js';

/** The tables that the rule pages take for granted. */
export const BASE = `create table customers (id bigint primary key, name text);
  create table orders (id bigint primary key, customer_id bigint, code varchar(20), total integer, note text);`;

export const filesOf = (sql: string) => sql.split(/^-- Next migration\n/m);

export async function lint(migrations: string[], { config = {}, files = {} } = {}) {
  const root = supabaseProject(...migrations);
  writeFiles(root, { '.sbt/config.json': JSON.stringify(config), ...files });
  return (await contextIn(root).need('studio.migration.lint')).findings;
}

/** What is found in `subject`, when it follows the base tables and `setUp`. */
export async function findingsIn(subject: string[], setUp: string[] = [], config = {}) {
  const findings = await lint([BASE, ...setUp, ...subject], { config });
  return findings.filter(({ file }) => file >= migrationFile(setUp.length + 2));
}

export const codesOf = (findings) => findings.map(({ code }) => code);

export const alarmsOf = (findings, category: string) =>
  codesOf(findings.filter((finding) => finding.category === category && finding.severity !== 'info'));
