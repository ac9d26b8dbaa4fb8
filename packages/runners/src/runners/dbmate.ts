// Read: amacneil/dbmate at f3e08f15: pkg/dbmate/{db,migration}.go and pkg/driver/postgres/postgres.go. Run: 2.36.
// It takes no lock.
import { type HistoryTable, keyedBy, literals, renamed } from '../history-table.js';
import type { Query, Runner, RunnerProblem } from '../runner.js';
import { findInManifests, markedFiles, mostAreNamed, namedByManifest } from '../shared/evidence.js';
import { type Line, linesOf, withoutDownSections } from '../shared/lines.js';
import { byFilename, flatRole } from '../shared/names.js';
import { sectionedFile } from '../shared/writing.js';

const directionOf = (line: string): string | undefined => /^--\s*migrate:(up|down)(?:\s|$)/.exec(line)?.[1];

const upLines = (text: string): Line[] => [...linesOf(text)].filter((line) => directionOf(line.text) === 'up');

/** A file may have several up sections. Each is one query, with a transaction of its own unless it says otherwise. */
const queries = (sql: string): Query[] =>
  upLines(sql).map(({ start, text }, index, all) => ({
    start,
    end: all[index + 1]?.start ?? sql.length,
    isWrapped: !text.split(/\s+/).includes('transaction:false'),
  }));

function checkFile(text: string): RunnerProblem[] {
  const refusal = (why: string, fix: string, line?: number): RunnerProblem[] => [
    { line, message: `dbmate refuses this file: ${why}.`, fix },
  ];
  const lines = [...linesOf(text)];
  const markers = lines.filter((line) => directionOf(line.text));
  if (upLines(text).length === 0) return refusal('it has no -- migrate:up line', '-- Begin it with -- migrate:up.');
  const first = lines.find((line) => directionOf(line.text) || !/^\s*(--|$)/.test(line.text));
  if (first && directionOf(first.text) !== 'up')
    return refusal('this comes before -- migrate:up', '-- Move -- migrate:up above it.', first.number);
  const repeated = markers.find((line, index) => directionOf(line.text) !== (index % 2 === 0 ? 'up' : 'down'));
  if (repeated) return refusal('its up and down sections do not alternate', '-- Remove this line.', repeated.number);
  if (markers.length % 2 === 0) return [];
  // Before version 2 a down section was optional.
  return refusal('it has no -- migrate:down line', '-- End it with -- migrate:down.').map((problem) => ({
    ...problem,
    isUncertain: true,
  }));
}

const historyTable: HistoryTable = {
  name: 'schema_migrations',
  columns: ['version'],
  createSql: (table) => `create table ${table} (version varchar primary key)`,
  ...keyedBy('version', ({ version }) => version),
  insertSql: (table, { version }) => `insert into ${table} (version) values (${literals(version)})`,
};

export const dbmate: Runner = {
  layout: 'dbmate',
  title: 'dbmate',
  detect: (folder) =>
    markedFiles(folder, /^--\s*migrate:up/m, '-- migrate:up') ??
    (mostAreNamed(folder, /^$/) ? namedByManifest(folder, /^(package\.json|go\.mod)$/, /\bdbmate\b/) : undefined),
  variant(folder) {
    const name = findInManifests(folder, /^package\.json$/, /dbmate.*--migrations-table[= ]([\w.]+)/)?.value;
    return { historyTable: renamed(historyTable, name) };
  },
  roleOf: flatRole(/^\d.*\.sql$/s, '<digits>….sql'),
  compare: byFilename,
  identity: 'version',
  markers: { any: /^\s*--\s*migrate:(up|down)\b/i, down: /^\s*--\s*migrate:down\b/i },
  forwardSql: (text) => withoutDownSections(text, directionOf),
  checkFile,
  execution: 'transaction',
  executionOf: (sql) => (queries(sql).every(({ isWrapped }) => isWrapped) ? 'transaction' : 'single-query'),
  noTransaction: 'transaction:false after -- migrate:up',
  queries,
  write: (version, draft) =>
    sectionedFile(version, draft, {
      up: `-- migrate:up${draft.transactional === false ? ' transaction:false' : ''}`,
      down: '-- migrate:down',
    }),
  historyTable,
};
