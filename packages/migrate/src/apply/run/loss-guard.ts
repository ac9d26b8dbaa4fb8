import { qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { listed, SbtError } from '@sbtools/sdk';
import type { DataLoss } from '../../recovery/index.js';
import { DESTRUCTIVE_LEVEL, IRREVERSIBLE_LEVEL } from '../../risk/reasons.js';
import type { Destruction, PlannedStep } from '../migration.js';
import { DEFAULT_MAX_KEPT_BYTES } from '../plan/assess-risk.js';
import { refusalAtLevel } from '../plan/limits.js';
import { comparingCatalog, describeDestruction, unforeseenIn, watchingCatalog } from './destruction.js';
import type { FileRun } from './file-run.js';
import { isLockFailure } from './lock-retry.js';

// The plan predicts what a step destroys. This holds the prediction against the catalog before anything commits.

const SAVEPOINT = 'sbt_step';
const MAX_ATTEMPTS = 3;
const SHOWN = 5;

/** Gives a row if a table that is not empty stores the type, also inside arrays, domains and other composite types. */
const STORED_VALUES = `
  with recursive holders (oid) as (
    select pg_catalog.to_regtype($1)::oid
    union select coalesce(c.reltype, d.objid) from holders
    join pg_catalog.pg_depend d on d.refclassid = 'pg_catalog.pg_type'::regclass and d.refobjid = holders.oid
    left join pg_catalog.pg_class c on d.classid = c.tableoid and c.oid = d.objid and d.objsubid > 0)
  select from holders join pg_catalog.pg_class c on c.reltype = holders.oid
  where c.relkind = 'r' and pg_catalog.pg_relation_size(c.oid) > 0 limit 1`;

function describeAll(losses: readonly Destruction[]): string {
  const rest = losses.length > SHOWN ? [`destroys ${losses.length - SHOWN} more`] : [];
  return listed([...losses.slice(0, SHOWN).map(describeDestruction), ...rest]);
}

/** The bytes at stake, or undefined if nothing is. What cannot be read is taken to hold data. */
async function bytesHeld({ run }: FileRun, loss: Destruction): Promise<number | undefined> {
  if (loss.kind === 'deleteRows') return 0;
  const relation = qualifiedName({ schema: loss.schema, name: loss.table });
  if (loss.kind === 'dropAttribute')
    return (await run.adapter.query(STORED_VALUES, [relation])).length > 0 ? 0 : undefined;
  const oid = `${quoteLiteral(relation)}::regclass`;
  const holdsData =
    loss.kind === 'dropSequence'
      ? 'is_called'
      : loss.column === undefined
        ? 'true'
        : `num_nulls(${quoteIdent(loss.column)}) = 0`;
  const bytes = `coalesce((select sum(pg_catalog.pg_table_size(relid)) from pg_catalog.pg_partition_tree(${oid})),
    pg_catalog.pg_table_size(${oid}))::float8 as bytes`;
  try {
    const result = await run.adapter.exec(`${run.session.runnerRoleSql}; set local row_security = off;
      select ${bytes} where exists (select from ${relation} where ${holdsData})`);
    return (result.rows() as { bytes: number }[])[0]?.bytes;
  } catch (error) {
    if (isLockFailure(error)) throw error;
    return 0;
  } finally {
    await run.adapter.exec(`rollback to ${SAVEPOINT}`);
  }
}

function dataLossOf({ kind, schema, table, column = '' }: Destruction): DataLoss[] {
  if (kind === 'deleteRows' || kind === 'dropAttribute') return [];
  return [kind === 'dropColumn' || kind === 'narrowColumn' ? { kind, schema, table, column } : { kind, schema, table }];
}

/** Treats the losses as the plan would have: refuses them, or adds them to what the step keeps. */
async function admit(file: FileRun, step: PlannedStep, losses: readonly Destruction[]): Promise<void> {
  const { limits } = file.run;
  const sizes = new Map<Destruction, number>();
  for (const loss of losses) {
    const bytes = await bytesHeld(file, loss);
    if (bytes !== undefined) sizes.set(loss, bytes);
  }
  const real = [...sizes.keys()];
  const isKept = (loss: Destruction): boolean => dataLossOf(loss).length > 0 && limits.keepData !== 'never';
  const level = real.every(isKept) ? DESTRUCTIVE_LEVEL : IRREVERSIBLE_LEVEL;
  const refuse = (hint: string): SbtError =>
    new SbtError('UNFORESEEN_LOSS', `${describeAll(real)}, which the plan could not foresee`, {
      hint: `The step was rolled back, and nothing is lost. ${hint}`,
      refusal: true,
    });

  const refusal = real.length > 0 && refusalAtLevel(level, limits);
  if (refusal) throw refuse(refusal.hint);
  if (
    !limits.keepData &&
    [...sizes.values()].some((bytes) => bytes > (limits.maxKeptBytes ?? DEFAULT_MAX_KEPT_BYTES))
  ) {
    throw refuse('A copy would exceed recovery.maxBytes. Choose --keep-data always or --keep-data never.');
  }
  if (real.length > 0) {
    file.note(`Line ${step.line} ${describeAll(real)}, which the plan could not foresee`);
    step.level = Math.max(step.level, level);
  }
  step.losses.push(...losses.filter(isKept).flatMap(dataLossOf));
  for (const { kind, schema, table, column } of losses) {
    if (kind === 'dropTable' || kind === 'dropColumn')
      step.events.unshift({ kind: 'drop', table: { schema, name: table }, column });
  }
  for (const loss of real.filter((each) => !isKept(each))) {
    step.events.push({ kind: 'irreversible', what: `${describeDestruction(loss)} and keeps no copy` });
  }
}

/**
 * Runs `work`, which keeps the step's losses and then calls `execute`. If the step destroys more than was foreseen, it
 * is rolled back, and then either refused or run again with the rest kept too.
 */
export async function guardLosses<Result>(
  file: FileRun,
  step: PlannedStep,
  work: (execute: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const { adapter } = file.run;
  const { guard } = step;
  if (!guard) return work(() => file.execute(step));
  await adapter.exec(`savepoint ${SAVEPOINT}`);
  for (let attempt = 1; ; attempt++) {
    let unforeseen: Destruction[] = [];
    const result = await work(async () => {
      const change = await watchingCatalog(adapter, guard.countsDeletes, () => file.execute(step));
      unforeseen = unforeseenIn(change, step, guard.foreseen);
    });
    await adapter.exec(`${unforeseen.length === 0 ? 'release' : 'rollback to'} ${SAVEPOINT}`);
    if (unforeseen.length === 0) return result;
    if (attempt === MAX_ATTEMPTS) {
      throw new SbtError(
        'UNFORESEEN_LOSS',
        `destroys something else each time that it runs: it now ${describeAll(unforeseen)}`,
        {
          hint: 'The step was rolled back, and nothing is lost. Name what it should destroy in plain SQL.',
          refusal: true,
        },
      );
    }
    await admit(file, step, unforeseen);
    guard.foreseen.push(...unforeseen);
    file.notices.discardCurrent();
  }
}

/** A step that commits by itself cannot be rolled back, so what it destroyed can only be reported and recorded. */
export async function reportLosses(file: FileRun, step: PlannedStep, work: () => Promise<void>): Promise<void> {
  if (!step.guard) return work();
  const unforeseen = unforeseenIn(await comparingCatalog(file.run.adapter, work), step, step.guard.foreseen);
  if (unforeseen.length === 0) return;
  const what = `${describeAll(unforeseen)} and keeps no copy`;
  step.events.push({ kind: 'irreversible', what });
  file.notices.add(`WARNING: this step commits by itself, so sbt saw only afterwards that it ${what}`);
}
