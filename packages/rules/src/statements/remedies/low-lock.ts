import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { RemedyStep } from '@sbtools/sdk';
import { TokenList } from '@sbtools/sql/text';
import type { ReportedRemedy } from '../../report.js';
import type { AddedConstraint } from '../change-parts.js';
import { alter, notNullStages } from '../fix-sql.js';
import type { Subject } from '../rule.js';
import { writtenAction } from './alter-actions.js';

// Rewrites of one statement that reach the same schema without making writes wait. They keep the user's own text.

type Stage = string | string[];

const edit = (title: string, steps: RemedyStep[], isSafe = true): ReportedRemedy => ({
  kind: 'edit',
  title,
  safety: isSafe ? 'safe' : 'unsafe',
  steps,
});

const stepsOf = (stages: Stage[], canWait: boolean): RemedyStep[] =>
  stages
    .map((stage) => [stage].flat().join('\n'))
    .filter(Boolean)
    .map((sql) => ({ sql, transaction: /^create unique index concurrently /.test(sql) ? 'none' : 'new', canWait }));

/** Puts CONCURRENTLY after the first of these keywords. A later statement can need a unique index, so that keeps its place. */
export function concurrently({ step, change }: Subject, ...keywords: string[]): ReportedRemedy {
  const list = new TokenList(step.text());
  const end = list.end(list.seek(0, ...keywords));
  const keyword = /^[A-Z]+\s/.test(list.text) ? 'CONCURRENTLY' : 'concurrently';
  const sql = `${list.text.slice(0, end)} ${keyword}${list.text.slice(end)};`;
  const canWait = change.kind !== 'drop' && !(change.kind === 'createIndex' && change.unique);
  return edit('Run it concurrently', [{ sql, transaction: 'none', canWait }]);
}

/** `clause` is the constraint as an action of its own, for one that is written on a new column. */
export function validatingLater(
  subject: Subject,
  added: AddedConstraint,
  name: string,
  clause: string,
): ReportedRemedy | undefined {
  const action = writtenAction(subject);
  const column = columnAloneOf(subject, added);
  if (!action || added.table.kind !== 'table' || column === '') return undefined;
  const sql = action.replacedBy(`${column === undefined ? action.text : `${column}, ${clause}`} not valid`);
  const validate = alter(added.table, `validate constraint ${name}`);
  return edit('Add it as NOT VALID, and validate it afterwards', [{ sql }, ...stepsOf([validate], true)]);
}

/** `stages` build the index and make the key of it. */
export function keyFromIndex(subject: Subject, added: AddedConstraint, stages: Stage[]): ReportedRemedy | undefined {
  const action = writtenAction(subject);
  const column = columnAloneOf(subject, added);
  if (!action || added.table.kind !== 'table' || column === '') return undefined;
  const rest = action.replacedBy(column ?? '');
  return edit('Build its index concurrently first', [...(rest ? [{ sql: rest }] : []), ...stepsOf(stages, false)]);
}

export function notNullByCheck(subject: Subject, table: Table, column: string): ReportedRemedy | undefined {
  const action = writtenAction(subject);
  const [[add = ''] = [], ...later] = notNullStages(table, [column]);
  if (!action || table.kind !== 'table') return undefined;
  const sql = action.replacedBy(add.slice(`alter table ${qualifiedName(table)} `.length, -1));
  return edit('Prove it with a check that is validated first', [{ sql }, ...stepsOf(later, true)]);
}

/** `stages` are those of `gradualColumnStages`. Filling rows fires the table's triggers, which a rewrite does not. */
export function fillingLater(
  subject: Subject,
  table: Table,
  [first = [], ...later]: Stage[],
  setUp: string[] = [],
): ReportedRemedy | undefined {
  const { change, catalog } = subject;
  const action = writtenAction(subject);
  if (!action || !('constraints' in change) || change.constraints.length > 0 || table.kind !== 'table')
    return undefined;
  const [add = '', ...rest] = [first].flat();
  const statement = action.replacedBy(add.slice(`alter table ${qualifiedName(table)} `.length, -1));
  const steps = [{ sql: [...setUp, statement, ...rest].join('\n') }, ...stepsOf(later, false)];
  return edit('Add the column empty, and fill it in batches', steps, catalog.triggers(table.id).length === 0);
}

/** Validating changes nothing that a later statement sees. Moving anything else splits what was one transaction. */
export function inLaterTransaction({ step, change }: Subject): ReportedRemedy | undefined {
  if (step.statement.changes.length > 1) return undefined;
  const canWait = change.kind === 'alterTable' && change.action === 'validateConstraint';
  // An update that reads nothing but its own row gives the same result in batches.
  const isBatchable =
    change.kind === 'data' && change.verb === 'update' && !/\b(select|from|returning)\b/i.test(step.text());
  const sql = `${isBatchable ? '-- sbt:backfill\n' : ''}${step.text()};`;
  return edit('Run it in a transaction of its own', stepsOf([sql], canWait), canWait);
}

/** For a constraint that is written on a new column: the column without it, or empty if that cannot be written. */
function columnAloneOf({ change }: Subject, { constraint }: AddedConstraint): string | undefined {
  if (change.kind !== 'alterTable' || change.action !== 'addColumn') return undefined;
  const { name, type, collation, notNull, default: fallback, serial, identity, generated } = change.column;
  if (serial || identity || generated || change.constraints.some((other) => other !== constraint)) return '';
  return [
    `add column ${quoteIdent(name)} ${type}`,
    collation && `collate ${collation}`,
    notNull && 'not null',
    fallback && `default ${fallback.text}`,
  ]
    .filter(Boolean)
    .join(' ');
}
