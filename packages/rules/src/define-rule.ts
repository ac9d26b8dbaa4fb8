import type { Table } from '@sbtools/schema';
import type { RuleInfo } from '@sbtools/sdk';
import type { AlterTable, Change, ChangeOf } from '@sbtools/sql/changes';
import type { Cause } from '@sbtools/sql/effects';
import type { BranchRule } from './branch/rule.js';
import type { SchemaRule } from './schema/rule.js';
import {
  type BlockingWork,
  blockingKey,
  type ChangeRule,
  type FileRule,
  type HistoryRule,
  type Reports,
  type Retractable,
  type Subject,
} from './statements/rule.js';

export type Rule = ChangeRule | FileRule | HistoryRule | SchemaRule | BranchRule;

/** Sees each change of the named kinds, with the schema just before it. */
interface StatementRule<Kind extends Change['kind'], Loss> extends RuleInfo, Retractable<Loss> {
  target: 'statement';
  on: Kind[];
  check(subject: Subject<ChangeOf<Kind>>): Reports<Loss>;
}

/** Sees the named actions of ALTER TABLE, on a table from an earlier file. */
interface AlterTableRule<Action extends AlterTable['action'], Loss> extends RuleInfo, Retractable<Loss> {
  target: 'alterTable';
  on: Action[];
  check(subject: Subject<Extract<AlterTable, { action: Action }>>, table: Table): Reports<Loss>;
}

/** Sees a scan or rewrite that blocks writes, by its cause, or any such work under a lock that is still `held`. */
interface BlockingRule extends RuleInfo {
  target: 'blocking';
  on: (Cause | 'held')[];
  check(subject: Subject, work: BlockingWork): Reports;
}

/** Makes a rule. Its `target` says what `check` is shown. A rule must depend on nothing else, since results are cached. */
export function defineRule<Kind extends Change['kind'], Loss>(rule: StatementRule<Kind, Loss>): Rule;
export function defineRule<Action extends AlterTable['action'], Loss>(rule: AlterTableRule<Action, Loss>): Rule;
export function defineRule(rule: BlockingRule): Rule;
export function defineRule(rule: FileRule): Rule;
export function defineRule(rule: HistoryRule): Rule;
export function defineRule(rule: SchemaRule): Rule;
export function defineRule(rule: BranchRule): Rule;
export function defineRule(rule: Rule | AlterTableRule<AlterTable['action'], unknown> | BlockingRule): Rule {
  if (rule.target === 'alterTable') return forAlterTable(rule);
  return rule.target === 'blocking' ? forBlockingWork(rule) : rule;
}

const forAlterTable = (rule: AlterTableRule<AlterTable['action'], unknown>): ChangeRule => ({
  ...rule,
  target: 'statement',
  on: rule.on.map((action) => `action:${action}`),
  check(subject) {
    const table = subject.change.kind === 'alterTable' ? subject.catalog.table(subject.change.table) : undefined;
    return table && subject.isOld(table) && rule.check(subject as Subject<AlterTable>, table);
  },
});

function forBlockingWork(rule: BlockingRule): ChangeRule {
  const on = rule.on.map((cause) => `blocking:${cause}`);
  return {
    ...rule,
    target: 'statement',
    on,
    check(subject, blocking) {
      const work = blocking.find((each) => on.includes(blockingKey(each)));
      return work && [rule.check(subject, work) || []].flat().map((report) => ({ objectId: work.table.id, ...report }));
    },
  };
}

export const rulesFor = <Target extends Rule['target']>(
  target: Target,
  rules: readonly Rule[],
): Extract<Rule, { target: Target }>[] =>
  rules.filter((rule): rule is Extract<Rule, { target: Target }> => rule.target === target);
