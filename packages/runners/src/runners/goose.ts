// Read: pressly/goose at 520411a1: internal/sqlparser/parser.go, migration.go, migrate.go, up.go,
// internal/dialects/postgres.go and lock/session_locker_options.go.
import type { Span } from '@sbtools/sql/text';
import { failIfSql, type HistoryRow, integerVersion, keyedBy, literals } from '../history-table.js';
import type { Runner, RunnerProblem } from '../runner.js';
import { markedFiles, mostAreNamed, namedByManifest } from '../shared/evidence.js';
import { linesOf, spansOf, withoutDownSections } from '../shared/lines.js';
import { byVersion, flatRole, idOf, numberedName } from '../shared/names.js';
import {
  keepingStatementsWhole,
  type LineSplitter,
  queriesByLine,
  splittingProblems,
} from '../shared/semicolon-splitting.js';
import { sectionedFile } from '../shared/writing.js';

const ANNOTATIONS = ['up', 'down', 'statementbegin', 'statementend', 'no transaction', 'envsub on', 'envsub off'];

/** Any comment line that holds "+goose" is an annotation, in any case. */
const annotationOf = (line: string): string | undefined =>
  line.includes('+goose') && line.trimStart().startsWith('--')
    ? line.replaceAll('--', '').replace('+goose', '').trim().toLowerCase()
    : undefined;

const splitter: LineSplitter = {
  title: 'goose',
  prefix: '-- +goose',
  commandOf: annotationOf,
};

const forwardSql = (text: string): string => withoutDownSections(text, annotationOf);

function checkFile(text: string): RunnerProblem[] {
  const refusal = (line: number | undefined, why: string, fix: string): RunnerProblem[] => [
    { line, message: `goose refuses this file: ${why}.`, fix },
  ];
  const sections: string[] = [];
  for (const { text: line, number } of linesOf(text)) {
    const annotation = annotationOf(line);
    if (annotation !== undefined && (!ANNOTATIONS.includes(annotation) || /^\s/.test(line))) {
      const fix = '-- Remove the comment, or write one of its annotations from the start of the line.';
      return refusal(number, 'it does not know this annotation', fix);
    }
    if (annotation === 'up' || annotation === 'down') sections.push(annotation);
    else if (sections.length > 0 || /^\s*(--|$)/.test(line)) continue;
    if (sections[0] !== 'up') return refusal(number, 'this comes before -- +goose Up', '-- Put -- +goose Up above it.');
    if (!['up', 'up,down'].includes(sections.join()))
      return refusal(number, 'it has a second Up or Down section', '-- Remove this line.');
  }
  if (sections.length === 0) return refusal(undefined, 'it has no -- +goose Up line', '-- Begin it with -- +goose Up.');
  return splittingProblems(forwardSql(text), splitter);
}

/** Under ENVSUB ON, it fills in variables from the environment. */
function placeholders(sql: string): Span[] {
  let isOn = false;
  return (/envsub/i.test(sql) ? [...linesOf(sql)] : []).flatMap(({ text, start }) => {
    const annotation = annotationOf(text);
    if (annotation?.startsWith('envsub')) isOn = annotation === 'envsub on';
    return isOn && !/^\s*--/.test(text) ? spansOf(text, /(?<!\$)\$(?:\{[^}]*\}|[A-Za-z_]\w*(?![\w$]))/g, start) : [];
  });
}

const roleOf = flatRole(/^0*[1-9]\d*_.*\.sql$/s, '<number>_<name>.sql');

/** The newest row of a version counts: early releases recorded a rollback by adding one. Version 0 is its own first row. */
function appliedRows(rows: readonly HistoryRow[]): HistoryRow[] {
  const inOrder = rows.toSorted((left, right) => Number(left.id) - Number(right.id));
  const newest = new Map(inOrder.map((row) => [row.version_id, row]));
  return [...newest.values()].filter((row) => row.is_applied === 'true' && row.version_id !== '0');
}

const byVersionId = keyedBy('version_id', integerVersion, 'tstamp');

export const goose: Runner = {
  layout: 'goose',
  title: 'goose',
  detect: (folder) =>
    markedFiles(folder, /^--\s*\+goose\s+up/im, '-- +goose Up') ??
    (mostAreNamed(folder, /^$/) ? namedByManifest(folder, /^go\.mod$/, /pressly\/goose/) : undefined),
  roleOf: (filename) =>
    /^\d+_[^/]*(?<!_test)\.go$/.test(filename) ? { ...numberedName(idOf(filename)), kind: 'code' } : roleOf(filename),
  compare: byVersion,
  identity: 'version',
  markers: { any: /^\s*--\s*\+goose\s/i, down: /^\s*--\s*\+goose\s+down\b/i },
  forwardSql,
  checkFile,
  placeholders,
  execution: 'transaction',
  executionOf: (text) =>
    [...linesOf(text)].some((line) => annotationOf(line.text) === 'no transaction') ? 'statements' : 'transaction',
  noTransaction: 'a line -- +goose NO TRANSACTION',
  queries: (sql) => queriesByLine(sql, splitter),
  write: (version, draft) =>
    sectionedFile(
      version,
      draft,
      {
        up: `${draft.transactional === false ? '-- +goose NO TRANSACTION\n' : ''}-- +goose Up`,
        down: '-- +goose Down',
      },
      (sql) => keepingStatementsWhole(sql, splitter.prefix),
    ),
  historyTable: {
    name: 'goose_db_version',
    columns: ['id', 'version_id', 'is_applied', 'tstamp'],
    createSql: (table) => `create table ${table} (
      id integer primary key generated by default as identity, version_id bigint not null,
      is_applied boolean not null, tstamp timestamp not null default now());
      insert into ${table} (version_id, is_applied) values (0, true)`,
    // Only programs that ask its library for a session lock take this.
    lockKey: () => 4097083626n,
    ...byVersionId,
    read: (rows, migrations) => byVersionId.read(appliedRows(rows), migrations),
    insertSql: (table, migration) =>
      `${failIfSql(`(select is_applied from ${table} where version_id = ${integerVersion(migration)} order by id desc limit 1)`)};
      insert into ${table} (version_id, is_applied) values (${literals(integerVersion(migration))}, true)`,
  },
};
