import type { HistoryFile } from '@sbtools/runners';
import type { Finding, RuleInfo } from '@sbtools/sdk';
import { type Change, type LockMode, possibleChanges } from '@sbtools/sql/changes';
import { blocksWrites, type Effect, effectsOf, strongerLock } from '@sbtools/sql/effects';
import {
  type Catalog,
  type FoldEvent,
  type FoldObserver,
  type OpaqueBlock,
  type Outcome,
  RUNS_CONDITIONALLY,
  type Trail,
} from '@sbtools/sql/fold';
import { type Rule, rulesFor } from '../define-rule.js';
import { findingOf } from '../report.js';
import {
  type BlockingWork,
  blockingKey,
  type ChangeRule,
  type FileRule,
  type FileSubject,
  type PastStep,
  type Report,
  type Reports,
  type Subject,
} from './rule.js';
import { needsOwnTransaction, Transaction, type Uncommitted } from './transaction.js';

interface Raised {
  rule: RuleInfo;
  report: Report;
}

/** A finding, which a later file may yet withdraw. */
export interface PendingFinding {
  finding: Finding;
  loss: unknown;
}

/** What runs under a condition was read, and is checked as if it ran. */
export const isUnread = ({ reason }: OpaqueBlock): boolean => reason !== RUNS_CONDITIONALLY;

const raise = (rule: RuleInfo, reports: Reports, at: Report['at']): Raised[] =>
  (Array.isArray(reports) ? reports : reports ? [reports] : []).map((report) => ({
    rule,
    report: { ...report, at: report.at ? { file: at?.file, ...report.at } : at },
  }));

/** Only a file's own statement can be replaced, not one that a DO block or a function runs. */
function placeEdit({ rule, report }: Raised, { statement, outer, file }: FoldEvent): Raised {
  if (report.remedy?.kind !== 'edit' || statement !== outer) return { rule, report };
  const semicolon = /^\s*;/.exec(file.sql.slice(statement.end, statement.end + 200))?.[0].length ?? 0;
  const remedy = { start: statement.start, end: statement.end + semicolon, ...report.remedy };
  return { rule, report: { ...report, remedy } };
}

const createsAny = ({ statements }: HistoryFile, tableIds: readonly string[]): boolean =>
  possibleChanges(statements.flatMap(({ changes }) => changes)).some(
    (change) => change.kind === 'createTable' && tableIds.some((id) => id.endsWith(`.${change.table.name}`)),
  );

/** With no known runner, a file that holds CONCURRENTLY can only have been run one statement at a time. */
const mayShareTransaction = ({ facts, file }: FileSubject): boolean =>
  facts.transactional &&
  !(facts.execution === 'unknown' && file.statements.some(({ changes }) => changes.some(needsOwnTransaction)));

interface Locking {
  locks: ReadonlyMap<string, LockMode>;
  blocking: readonly BlockingWork[];
}

/** Most changes are grants and functions, which lock no table. */
const NO_LOCKING: Locking = { locks: new Map(), blocking: [] };

function lockingOf(effects: readonly Effect[], transaction: Transaction): Locking {
  if (effects.length === 0) return NO_LOCKING;
  const locks = new Map<string, LockMode>();
  const blocking: BlockingWork[] = [];
  for (const effect of effects) {
    locks.set(effect.table.id, strongerLock(effect.lock, locks.get(effect.table.id)));
    const lock = transaction.lockFor(effect);
    if (effect.work && blocksWrites(lock)) blocking.push({ ...effect, lock, isHeld: !blocksWrites(effect.lock) });
    const earlier = effect.work && !blocksWrites(lock) && transaction.earlierLock(effect.table.id);
    if (earlier) blocking.push({ ...effect, ...earlier, isHeld: true });
  }
  return { locks, blocking };
}

/** Watches the fold, and shows each rule what it is about. */
export class Linter implements FoldObserver<HistoryFile> {
  memory: PendingFinding[] = [];
  uncommitted: Uncommitted[] = [];
  private readonly rulesByCode = new Map<string, ChangeRule>();
  private readonly changeRules = new Map<string, ChangeRule[]>();
  private readonly rulesByKeys = new Map<string, ChangeRule[]>();
  private readonly fileRules: FileRule[];
  private current: { subject: FileSubject; transaction: Transaction; steps: PastStep[]; raised: Raised[] } | undefined;
  /** What the change under way raises and locks, unless it turns out to do nothing. */
  private pending: { raised: Raised[]; past: PastStep; renamed?: Trail } | undefined;

  constructor(
    rules: readonly Rule[],
    private readonly subjectOf: (file: HistoryFile) => FileSubject,
  ) {
    this.fileRules = rulesFor('file', rules);
    for (const rule of rulesFor('statement', rules)) {
      this.rulesByCode.set(rule.code, rule);
      for (const key of rule.on) this.changeRules.set(key, [...(this.changeRules.get(key) ?? []), rule]);
    }
  }

  private open(file: HistoryFile): NonNullable<Linter['current']> {
    if (this.current?.subject.file === file) return this.current;
    const subject = this.subjectOf(file);
    this.current = {
      subject,
      transaction: new Transaction(mayShareTransaction(subject), this.uncommitted),
      steps: [],
      raised: [],
    };
    return this.current;
  }

  readonly onChange = (step: FoldEvent<HistoryFile>): void => {
    const { change, catalog, file } = step;
    const { subject: fileSubject, transaction } = this.open(file);
    transaction.enter(step);
    const isOld: Subject['isOld'] = (object) =>
      object !== undefined && object.origin?.file !== file.path && object.schema !== 'pg_temp';
    const effects = effectsOf(change, catalog);
    const onOldTables = effects.filter(({ table }) => isOld(table));
    const { locks, blocking } = lockingOf(onOldTables, transaction);

    const raised: Raised[] = [];
    const rules = this.rulesFor(change, blocking);
    if (rules.length > 0) {
      const { facts, layout, runner, settings, config } = fileSubject;
      const subject: Subject = {
        file,
        facts,
        layout,
        runner,
        settings,
        config,
        change,
        step,
        catalog,
        effects,
        transaction,
        isOld,
      };
      for (const rule of rules) {
        const reports = rule.check(subject, blocking);
        if (reports) raised.push(...raise(rule, reports, step.location).map((each) => placeEdit(each, step)));
      }
    }
    const [lockTimeout, statementTimeout] = [catalog.setting('lock_timeout'), catalog.setting('statement_timeout')];
    const moves = (change.kind === 'rename' || change.kind === 'setSchema') && effects[0];
    this.pending = {
      raised,
      past: { step, locks, lockTimeout, statementTimeout, transaction: transaction.number },
      renamed: moves ? catalog.trail(moves.table.id) : undefined,
    };
  };

  private rulesFor(change: Change, blocking: readonly BlockingWork[]): readonly ChangeRule[] {
    if (change.kind !== 'alterTable' && blocking.length === 0) return this.changeRules.get(change.kind) ?? [];
    const keys = [
      change.kind,
      ...(change.kind === 'alterTable' ? [`action:${change.action}`] : []),
      ...blocking.map(blockingKey),
    ];
    const id = keys.join();
    const rules = this.rulesByKeys.get(id) ?? [...new Set(keys.flatMap((key) => this.changeRules.get(key) ?? []))];
    this.rulesByKeys.set(id, rules);
    return rules;
  }

  readonly onApplied = (
    { change, catalog, file, assumed }: FoldEvent<HistoryFile>,
    { skipped, problems }: Outcome,
  ): void => {
    if (!this.pending) return;
    const { raised, past, renamed } = this.pending;
    const { transaction, steps, raised: kept } = this.open(file);
    this.pending = undefined;
    // IF EXISTS on a table that no migration makes is checked as if it were there, unless this file goes on to make it.
    const isOutside = skipped && assumed.length > 0 && !createsAny(file, assumed);
    const locks = skipped && assumed.length > 0 && !isOutside ? NO_LOCKING.locks : past.locks;
    steps.push({ ...past, locks });
    for (const [id, lock] of locks)
      transaction.locks.set(renamed ? catalog.currentId(renamed) : id, strongerLock(lock, transaction.locks.get(id)));
    if (problems.some(({ certain }) => certain)) return;
    kept.push(...raised.filter(({ report }) => !skipped || isOutside || report.evenIfSkipped));
    if (change.kind !== 'addEnumLabel' || skipped) return;
    const typeId = catalog.type(change.type)?.id ?? catalog.idFor(change.type);
    transaction.labels.set(typeId, (transaction.labels.get(typeId) ?? new Set<string>()).add(change.label));
  };

  readonly onFileEnd = (file: HistoryFile, catalog: Catalog, opaqueBlocks: OpaqueBlock[]): void => {
    const { subject, transaction, steps, raised } = this.open(file);
    if (subject.runner.sharesTransaction) this.uncommitted = transaction.leftBy(file.path);
    const unread = opaqueBlocks.filter(isUnread);
    const aboutFile = this.fileRules.flatMap((rule) =>
      raise(rule, rule.check(subject, steps, unread), { file: file.path }),
    );
    for (const { rule, report } of [...raised, ...aboutFile]) {
      if (report.unless?.(catalog) || this.isResolvedLater(rule.code, report.loss, catalog)) continue;
      this.memory.push({ finding: findingOf(rule, report), loss: report.loss });
    }
  };

  /** A loop, or an ALTER with several actions, raises a finding once. */
  findings(finalCatalog: Catalog): Finding[] {
    const findings = new Map<string, Finding>();
    for (const { finding, loss } of this.memory) {
      const { code, file, line, column, objectId, variant } = finding;
      const key = `${code} ${file} ${line} ${column} ${objectId} ${variant}`;
      if (!findings.has(key) && !this.isResolvedLater(code, loss, finalCatalog)) findings.set(key, finding);
    }
    return [...findings.values()];
  }

  private isResolvedLater(code: string, loss: unknown, later: Catalog): boolean {
    return loss !== undefined && this.rulesByCode.get(code)?.isResolvedLater?.(loss, later) === true;
  }
}
