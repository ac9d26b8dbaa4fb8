// Read: rubenv/sql-migrate at 563a2f03: sqlparse/sqlparse.go and migrate.go. It takes no lock.
import { type HistoryTable, keyedBy, literals, renamed } from '../history-table.js';
import type { Runner, RunnerProblem } from '../runner.js';
import { findInManifests, markedFiles, mostAreNamed, namedByManifest } from '../shared/evidence.js';
import { blanked, hasStatements, linesOf, withoutDownSections } from '../shared/lines.js';
import { baseName, byFilename, byVersion, flatRole } from '../shared/names.js';
import {
  keepingStatementsWhole,
  type LineSplitter,
  queriesByLine,
  splittingProblems,
} from '../shared/semicolon-splitting.js';
import { sectionedFile } from '../shared/writing.js';

/** Its commands go by exact case, and it passes over a word that it does not know. */
const commandOf = (line: string): string | undefined =>
  /^-- \+migrate \s*(Up|Down|StatementBegin|StatementEnd)(?:\s|$)/.exec(line)?.[1]?.toLowerCase();

const LOOSE_MARKER = /^\s*--\s*\+migrate\s/i;

const splitter: LineSplitter = { title: 'sql-migrate', prefix: '-- +migrate', commandOf };

const firstSection = (text: string): number | undefined =>
  [...linesOf(text)].find((line) => /^(up|down)$/.test(commandOf(line.text) ?? ''))?.start;

/** What comes before the first section is not run. */
function forwardSql(text: string): string {
  const [forward, start] = [withoutDownSections(text, commandOf), firstSection(text) ?? 0];
  return hasStatements(text.slice(0, start)) ? blanked(text.slice(0, start)) + forward.slice(start) : forward;
}

function checkFile(text: string): RunnerProblem[] {
  const start = firstSection(text);
  const fix = '-- Begin the file with -- +migrate Up.';
  if (start === undefined) return [{ message: 'sql-migrate refuses this file: it has no -- +migrate Up line.', fix }];
  const ignored = [...linesOf(text)]
    .filter((line) => LOOSE_MARKER.test(line.text) && !commandOf(line.text))
    .map(({ number }) => ({
      line: number,
      message:
        'sql-migrate ignores this marker, since it goes by exact spelling. What follows stays in the section above.',
      fix: '-- Write -- +migrate and then Up, Down, StatementBegin or StatementEnd, from the start of the line.',
    }));
  const unrun = hasStatements(text.slice(0, start))
    ? [{ line: 1, message: 'sql-migrate never runs the SQL above the first -- +migrate line.', fix }]
    : [];
  return [...unrun, ...ignored, ...splittingProblems(forwardSql(text), splitter)];
}

const historyTable: HistoryTable = {
  name: 'gorp_migrations',
  columns: ['id', 'applied_at'],
  createSql: (table) => `create table ${table} (id text primary key, applied_at timestamptz)`,
  ...keyedBy('id', ({ filename }) => baseName(filename), 'applied_at'),
  insertSql: (table, { filename }) =>
    `insert into ${table} (id, applied_at) values (${literals(baseName(filename))}, now())`,
};

export const sqlMigrate: Runner = {
  layout: 'sql-migrate',
  title: 'sql-migrate',
  detect: (folder) =>
    markedFiles(folder, /^--\s*\+migrate\s+up/im, '-- +migrate Up') ??
    (mostAreNamed(folder, /^$/) ? namedByManifest(folder, /^go\.mod$/, /rubenv\/sql-migrate/) : undefined),
  variant(folder) {
    const [name, schema] = [/^\s+table:\s*["']?(\w+)/m, /^\s+schema:\s*["']?(\w+)/m].map(
      (pattern) => findInManifests(folder, /^dbconfig\.yml$/, pattern)?.value,
    );
    return { historyTable: renamed(historyTable, name, schema) };
  },
  roleOf: flatRole(/\.sql$/, '<name>.sql'),
  compare: (left, right) => byVersion(left, right) || byFilename(left, right),
  identity: 'name',
  markers: { any: LOOSE_MARKER, down: /^\s*--\s*\+migrate\s+down\b/i },
  forwardSql,
  checkFile,
  execution: 'transaction',
  executionOf: (sql) => (/^-- \+migrate +Up\s(?:.*\s)?notransaction(?:\s|$)/m.test(sql) ? 'statements' : 'transaction'),
  noTransaction: 'notransaction after -- +migrate Up',
  queries: (sql) => queriesByLine(sql, splitter),
  write: (version, draft) =>
    sectionedFile(
      version,
      draft,
      { up: `-- +migrate Up${draft.transactional === false ? ' notransaction' : ''}`, down: '-- +migrate Down' },
      (sql) => keepingStatementsWhole(sql, splitter.prefix),
    ),
  historyTable,
};
