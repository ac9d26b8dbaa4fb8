import type { Dependency, SchemaGraph, SourceLocation } from '@sbtools/schema';
import type { FoldNote } from '@sbtools/sdk';
import type { Change, ParsedSql, ParsedStatement } from '../changes/index.js';
import type { Catalog } from './catalog.js';

/** SQL to fold: a migration, or any other text. */
export interface FoldFile extends ParsedSql {
  path: string;
  /** The text that the statements' offsets count in. Reading it may decode the file. */
  readonly sql: string;
}

export interface StatementLocation extends SourceLocation {
  endLine: number;
}

/** One change, about to be made. */
export interface FoldEvent<File extends FoldFile = FoldFile> {
  change: Change;
  /** The statement that holds the change. It is a different object each time that a loop runs it. */
  statement: ParsedStatement;
  /** The file's own statement: `statement` itself, or the DO block or call that runs it. */
  outer: ParsedStatement;
  file: File;
  /** Inside a DO block, that of the inner statement. Inside a called function, that of the call. */
  location: StatementLocation;
  catalog: Catalog;
  /** The statement's SQL, without a semicolon. For EXECUTE, the SQL that is run. */
  text(): string;
  /** The file has an open BEGIN. */
  inTransactionBlock: boolean;
  /** It is built by EXECUTE. */
  dynamic: boolean;
  /** It is under a condition that could not be decided, so it may not run. */
  conditional: boolean;
  /** An exception handler is around it. */
  guarded: boolean;
  /** The ids of the relations that no migration has made or used so far, and that `catalog` shows all the same. */
  assumed: string[];
}

export type ProblemCode =
  'MISSING_OBJECT' | 'DUPLICATE_OBJECT' | 'DEPENDENT_OBJECTS' | 'INCOMPATIBLE_REPLACE' | 'INVALID_DEFINITION';

/** A statement that will fail. */
export interface Problem extends StatementLocation {
  code: ProblemCode;
  /** PostgreSQL's name for the error: `undefined_table`. */
  condition: string;
  message: string;
  fix?: string;
  objectId: string;
  /** False when the object may come from outside the history, or from SQL that could not be followed. */
  certain: boolean;
}

/** What a change did. */
export interface Outcome {
  /** IF EXISTS or IF NOT EXISTS made it do nothing, or an exception handler caught its failure. */
  skipped: boolean;
  problems: Problem[];
  /** A column has the kind `table` or `view`, and a `column`. */
  created: Dependency[];
  /** The ids of the objects that it altered. */
  changed: string[];
  /** Those that CASCADE took too. `origin` is where each was made. */
  dropped: (Dependency & { origin?: SourceLocation })[];
}

export interface FoldObserver<File extends FoldFile = FoldFile> {
  /** Sees the catalog just before the change. */
  onChange?(step: FoldEvent<File>): void;
  /** Sees the catalog just after it. For a DO block or a call, this comes before the changes inside it. */
  onApplied?(step: FoldEvent<File>, outcome: Outcome): void;
  /** `opaqueBlocks` are this file's. */
  onFileEnd?(file: File, catalog: Catalog, opaqueBlocks: OpaqueBlock[]): void;
}

export interface OpaqueBlock extends SourceLocation {
  id: string;
  reason: string;
  touchedObjects: string[];
}

export interface FoldResult {
  /** The user's objects after the last statement. It is built on first use, and is shared: do not change it. */
  readonly graph: SchemaGraph;
  catalog: Catalog;
  problems: Problem[];
  opaqueBlocks: OpaqueBlock[];
  notes: FoldNote[];
}
