import type { HistoryFile, Migration } from '@sbtools/runners';
import type { SourceLocation, Table } from '@sbtools/schema';
import type { Category, Config, LayoutName, Settings, Severity } from '@sbtools/sdk';
import type { AlterTable, Change, ChangeOf, LockMode } from '@sbtools/sql/changes';
import type { Cause, Effect } from '@sbtools/sql/effects';
import type { Catalog, FoldEvent, OpaqueBlock } from '@sbtools/sql/fold';
import type { TextFacts } from './text-facts.js';
import type { Transaction } from './transaction.js';

export interface RuleInfo {
  code: string;
  severity: Severity;
  category: Category;
  /** It is off unless config names this preset. */
  preset?: 'style';
}

export interface Report<Loss = unknown> extends Partial<Pick<RuleInfo, 'severity' | 'category'>> {
  message: string;
  fix?: string;
  objectId?: string;
  variant?: string;
  /** Where it is, if not at the statement, or the file, being judged. */
  at?: Partial<SourceLocation> & { endLine?: number };
  /** What was taken away, for the rule's `isResolvedLater`. It is stored in a checkpoint, so it holds no functions. */
  loss?: Loss;
  /** Withdraws the report if it holds at the end of the file. */
  unless?(atFileEnd: Catalog): boolean;
  /** Keeps the report although IF EXISTS found nothing in the history. */
  evenIfSkipped?: boolean;
}

export type Reports<Loss = unknown> = Report<Loss> | Report<Loss>[] | undefined | false;

/** A rule about something that a later statement can put right. */
interface Retractable<Loss> {
  /** Withdraws a report if it holds at the end of the file or of the history. */
  isResolvedLater?(loss: Loss, later: Catalog): boolean;
}

/** What holds for a whole file. */
export interface FileSubject {
  file: HistoryFile;
  facts: TextFacts;
  layout: LayoutName;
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
  /** Kinds of change, actions of ALTER TABLE and causes of a stall. */
  on: string[];
  check(subject: Subject, stalls: readonly BlockingWork[]): Reports;
}

export interface FileRule extends RuleInfo {
  /** `unread` is the SQL that the fold could not follow. */
  checkFile(subject: FileSubject, steps: PastStep[], unread: OpaqueBlock[]): Reports;
}

export interface HistoryRule extends RuleInfo {
  checkHistory(history: {
    layout: LayoutName;
    migrations: Migration[];
    skipped: (Migration & { reason: string })[];
    /** The SQL that the fold could not follow. */
    unread: OpaqueBlock[];
  }): Reports;
}

export type Rule = ChangeRule | FileRule | HistoryRule;

export const changeRule = <Kind extends Change['kind'], Loss>(
  rule: RuleInfo & Retractable<Loss> & { on: Kind[]; check(subject: Subject<ChangeOf<Kind>>): Reports<Loss> },
): ChangeRule => ({ ...rule, check: (subject) => rule.check(subject as Subject<ChangeOf<Kind>>) });

type Alter<Action> = Extract<AlterTable, { action: Action }>;

/** A rule about ALTER TABLE on a table from an earlier file. */
export const alterRule = <Action extends AlterTable['action'], Loss>(
  rule: RuleInfo &
    Retractable<Loss> & { on: Action[]; check(subject: Subject<Alter<Action>>, table: Table): Reports<Loss> },
): ChangeRule => ({
  ...rule,
  on: rule.on.map((action) => `action:${action}`),
  check(subject) {
    const table = subject.change.kind === 'alterTable' ? subject.catalog.table(subject.change.table) : undefined;
    return table && subject.isOld(table) && rule.check(subject as Subject<Alter<Action>>, table);
  },
});

export const stallKey = ({ cause, isHeld }: BlockingWork): string =>
  `stall:${isHeld && cause !== 'validate' ? 'held' : cause}`;

/** A rule about one cause of a stall, or about any work under a lock that is still `held`. */
export function stallRule(rule: {
  code: string;
  on: (Cause | 'held')[];
  check(subject: Subject, stall: BlockingWork): Reports;
}): ChangeRule {
  const on = rule.on.map((cause) => `stall:${cause}`);
  return {
    code: rule.code,
    severity: 'warning',
    category: 'locking',
    on,
    check(subject, stalls) {
      const stall = stalls.find((each) => on.includes(stallKey(each)));
      return (
        stall && [rule.check(subject, stall) || []].flat().map((report) => ({ objectId: stall.table.id, ...report }))
      );
    },
  };
}
