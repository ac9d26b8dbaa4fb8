import type { SourceFile } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { hashContent } from '@sbtools/sdk/hash';
import { decodeSql, locator, type Span } from '@sbtools/sql/text';
import { setUpSqlFor } from './history-table.js';
import { findForeignMarker } from './markers.js';
import { checksumOf, releasedChecksum } from './released-checksum.js';
import type { Execution, MigrationName, Runner, RunnerProblem } from './runner.js';
import { bare } from './runners/bare.js';
import { textOf } from './shared/evidence.js';
import { idOf, nameOf } from './shared/names.js';
import { findTemplateTag, outsideComments, withStandIns } from './templates.js';

export interface Migration extends MigrationName {
  /** Its file's or folder's name without the ending: `20260101120000_orders`. */
  id: string;
  /** From the project root. */
  path: string;
  /** From the migrations folder. */
  filename: string;
  /** Of all that decides how it is read and run, for caching. */
  hash: string;
  /** The file as it is saved, which is what runners take their checksums of. */
  bytes: Uint8Array;
  /** The forward SQL, with its line numbers. Decoded on first use, which throws an SbtError if the file is not text. */
  readonly sql: string;
  /** Of the forward SQL, whatever its encoding and line endings. */
  readonly checksum: string;
  /** Whether a ledger's checksum is this file's, also if an earlier release wrote it. */
  hasChecksum(recorded: string): boolean;
  /** How its runner sends it. */
  readonly execution: Execution;
  /** False when the file asks for no transaction, so that sbt commits each statement by itself. */
  readonly transactional: boolean;
  /** Its runner would fill in placeholders, so `sql` can be read but not run. */
  readonly hasPlaceholders: boolean;
  /** The names that stand for them in `sql`. */
  standIns(): string[];
  /** What its runner would refuse or misread. */
  problems(): RunnerProblem[];
  /** Makes the runner's own table, if this file uses that and a replay would lack it. */
  setUpSql(): string | undefined;
  /** Why sbt must not run it. */
  obstacle(): Obstacle | undefined;
}

export interface Obstacle {
  message: string;
  hint: string;
  line: number;
}

interface Context {
  runner: Runner;
  /** The file that holds its options. */
  sidecar?: SourceFile;
  id?: string;
}

const STEPWISE = /^--[ \t]*(?:sbt:stepwise\b|pg-delta: transaction=false)/im;

/** SQL that comes with no folder may have been written for any runner. */
const ANY_NO_TRANSACTION =
  /^--[ \t]*(?:no-transaction\b|\+goose\s+no\s+transaction|\+migrate\s+up\s+notransaction|migrate:up\b.*\btransaction:false)/im;

function once<Value>(compute: () => Value): () => Value {
  let result: { value: Value } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** A file as a migration, also one that is in no folder, such as `roles.sql`. */
export function migrationOf(
  file: SourceFile,
  name: MigrationName = nameOf(idOf(file.name)),
  context?: Context,
): Migration {
  const { runner = bare, sidecar, id = idOf(file.name) } = context ?? {};
  const options = sidecar && textOf(sidecar);
  const text = once(() => (name.kind === 'code' ? '' : decodeAt(file)));
  const forward = once(() => runner.forwardSql?.(text()) ?? text());
  const placeholders = once(() => outsideComments(forward(), runner.placeholders?.(forward(), options) ?? []));
  const sql = once(() => withStandIns(forward(), placeholders()));
  const execution = once(() => runner.executionOf?.(text(), options) ?? runner.execution);
  const checksum = once(() => (context ? checksumOf(forward()) : releasedChecksum(file.bytes)));
  // A manifest can change how a file is sent, and whether it has placeholders.
  const circumstances = [sidecar?.hash, runner.variantKey].filter((part) => part !== undefined);
  return {
    ...name,
    id,
    path: file.path,
    filename: file.name,
    hash: circumstances.length > 0 ? hashContent([file.hash, ...circumstances].join()) : file.hash,
    bytes: file.bytes,
    get sql() {
      return sql();
    },
    get checksum() {
      return checksum();
    },
    hasChecksum: (recorded) => recorded === checksum() || recorded === releasedChecksum(file.bytes),
    get execution() {
      const isSbtsOwn = runner.execution === 'unknown' || runner.execution === 'pipeline';
      return isSbtsOwn && STEPWISE.test(forward()) ? 'statements' : execution();
    },
    get transactional() {
      if (STEPWISE.test(forward()) || (!context && ANY_NO_TRANSACTION.test(forward()))) return false;
      return runner.execution !== 'transaction' || execution() === 'transaction';
    },
    get hasPlaceholders() {
      return placeholders().length > 0;
    },
    standIns: () => placeholders().map(({ start, end }) => sql().slice(start, end)),
    problems: () => (name.kind ? [] : (runner.checkFile?.(text()) ?? [])),
    setUpSql: () => setUpSqlFor(runner.historyTable, sql()),
    obstacle: () => obstacleOf(name, forward(), placeholders(), runner),
  };
}

function obstacleOf(name: MigrationName, sql: string, placeholders: Span[], runner: Runner): Obstacle | undefined {
  const { title, layout } = runner;
  const handOver = layout === 'bare' ? 'Apply it with its own tool' : `Apply it with ${title}`;
  if (name.kind === 'code') return { message: 'it is a program, which sbt cannot run', hint: `${handOver}.`, line: 1 };
  if (name.unsupported) return { message: name.unsupported, hint: `Migrate this project with ${title}.`, line: 1 };
  const [first] = placeholders;
  const tag = first ? { text: sql.slice(first.start, first.end), ...locator(sql)(first.start) } : findTemplateTag(sql);
  if (tag) {
    const message = `${tag.text} is a placeholder, which sbt does not fill in`;
    return { message, hint: `${handOver}, or write the value in the file.`, line: tag.line };
  }
  const marker = findForeignMarker(sql, runner);
  if (!marker?.hasDownSql) return undefined;
  return {
    message: `"${marker.text}" begins a down section only under ${marker.owner.title}, and here its SQL would run too`,
    hint: `Remove the section or the comment, or set "layout": "${marker.owner.layout}" in .sbt/config.json.`,
    line: marker.line,
  };
}

function decodeAt(file: SourceFile): string {
  try {
    return decodeSql(file.bytes).text;
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    throw new SbtError(error.code, error.message, { hint: error.hint, location: { file: file.path, line: 1 } });
  }
}
