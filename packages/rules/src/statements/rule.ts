import type { History, HistoryFile, Runner } from '@sbtools/runners';
import type { SourceLocation } from '@sbtools/schema';
import type { Config, LayoutName, RuleInfo, Settings } from '@sbtools/sdk';
import type { Change, LockMode } from '@sbtools/sql/changes';
import type { Effect } from '@sbtools/sql/effects';
import type { Catalog, FoldEvent, OpaqueBlock } from '@sbtools/sql/fold';
import type { BaseReport } from '../report.js';
import type { TextFacts } from './text-facts.js';
import type { Transaction } from './transaction.js';

export interface Report<Loss = unknown> extends BaseReport {
  /** What was taken away, for the rule's `isResolvedLater`. It is stored in a checkpoint, so it holds no functions. */
  loss?: Loss;
  /** Withdraws the report if it holds at the end of the file. */
  unless?(atFileEnd: Catalog): boolean;
  /** Keeps the report although IF EXISTS found nothing in the history. */
  evenIfSkipped?: boolean;
}

export type Reports<Loss = unknown> = Report<Loss> | Report<Loss>[] | undefined | false;

/** A rule about something that a later statement can put right. */
export interface Retractable<Loss> {
  /** Withdraws a report if it holds at the end of the file or of the history. */
  isResolvedLater?(loss: Loss, later: Catalog): boolean;
}

/** What holds for a whole file. */
export interface FileSubject {
  file: HistoryFile;
  facts: TextFacts;
  layout: LayoutName;
  runner: Runner;
  settings: Settings;
  config: Config;
}

/** One change, with the schema just before it. */
export interface Subject<Kind = Change> extends FileSubject {
  change: Kind;
  step: FoldEvent;
  catalog: Catalog;
  effects: Effect[];
  transaction: Transaction;
  /** Whether the object is from before this file, and so may have rows and users. */
  isOld(object: { schema?: string; origin?: SourceLocation } | undefined): boolean;
}

/** A table from an earlier file being scanned or rewritten while writes to it wait. */
export interface BlockingWork extends Effect {
  /** The lock comes from an earlier statement of the transaction. */
  isHeld: boolean;
  /** That statement is in this earlier file, which shares the transaction if both are pending. */
  pendingWith?: string;
}

/** What is remembered of a change until its file ends. */
export interface PastStep {
  step: FoldEvent;
  /** The strongest lock that it takes on each table from an earlier file. */
  locks: ReadonlyMap<string, LockMode>;
  lockTimeout?: string;
  statementTimeout?: string;
  /** Counts the file's transactions. */
  transaction: number;
}

export interface ChangeRule extends RuleInfo, Retractable<unknown> {
  target: 'statement';
  /** Kinds of change, actions of ALTER TABLE and causes of blocking work. */
  on: string[];
  check(subject: Subject, blocking: readonly BlockingWork[]): Reports;
}

/** Sees a file once its last statement has run. */
export interface FileRule extends RuleInfo {
  target: 'file';
  /** `unread` is the SQL that the fold could not follow. */
  check(subject: FileSubject, steps: PastStep[], unread: OpaqueBlock[]): Reports;
}

/** Sees the list of migrations, with the SQL that the fold could not follow. */
export interface HistoryRule extends RuleInfo {
  target: 'history';
  check(history: History & { unread: OpaqueBlock[] }): Reports;
}

export const blockingKey = ({ cause, isHeld }: BlockingWork): string =>
  `blocking:${isHeld && cause !== 'validate' ? 'held' : cause}`;
