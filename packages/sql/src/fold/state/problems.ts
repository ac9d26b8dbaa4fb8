import { isPlatformSchema } from '@sbtools/schema';
import type { Problem, ProblemCode } from '../steps.js';
import type { FoldState } from './fold-state.js';

/** An error on its way to a PL/pgSQL exception handler that is known to catch it. */
export class Raised {
  constructor(readonly condition: string) {}
}

const SQLSTATES: ReadonlyMap<string, string> = new Map([
  ['42p01', 'undefined_table'],
  ['42703', 'undefined_column'],
  ['42883', 'undefined_function'],
  ['42704', 'undefined_object'],
  ['42p07', 'duplicate_table'],
  ['42701', 'duplicate_column'],
  ['42723', 'duplicate_function'],
  ['42710', 'duplicate_object'],
  ['42p06', 'duplicate_schema'],
  ['2bp01', 'dependent_objects_still_exist'],
  ['42804', 'datatype_mismatch'],
  ['22p02', 'invalid_text_representation'],
  ['42830', 'invalid_foreign_key'],
  ['42p16', 'invalid_table_definition'],
  ['42p17', 'invalid_object_definition'],
  ['0a000', 'feature_not_supported'],
  ['3f000', 'invalid_schema_name'],
  ['p0001', 'raise_exception'],
]);

const nameOf = (condition: string): string => SQLSTATES.get(condition) ?? condition;

export const catches = (conditions: readonly string[], condition: string): boolean =>
  conditions.some((each) => (each === 'others' ? condition !== 'assert_failure' : nameOf(each) === nameOf(condition)));

const CONDITION_NOUNS: ReadonlyMap<string, string> = new Map([
  ...['table', 'view', 'sequence', 'relation'].map((noun) => [noun, 'table'] as const),
  ['column', 'column'],
  ['function', 'function'],
]);

interface MissingObject {
  noun: string;
  id: string;
  /** The bare name. */
  name: string;
  schema?: string;
  /** The table or type that it would be a part of. */
  holder?: { id: string; schema: string; origin?: object; uncertain?: boolean; columnsUnknown?: boolean };
  fix?: string;
}

type Report = Pick<Problem, 'condition' | 'message' | 'objectId' | 'certain' | 'fix'>;

/** The statements that will fail. Reporting one inside a block that handles its condition raises it instead. */
export class Problems {
  /** The conditions of the exception handlers around what runs now. */
  readonly handlers: string[][] = [];

  constructor(private readonly state: FoldState) {}

  raiseIfHandled(condition: string): void {
    if (this.handlers.some((conditions) => catches(conditions, condition))) throw new Raised(condition);
  }

  report(code: ProblemCode, report: Report): Problem | undefined {
    const { state } = this;
    this.raiseIfHandled(report.condition);
    // Under an undecided condition nothing is reported, since the condition most likely guards against this failure.
    if (state.conditional) return undefined;
    const isRepeat = state.outcome.problems.some((each) => each.code === code && each.objectId === report.objectId);
    if (isRepeat) return undefined;
    const certain = report.certain && !(state.memory.hasUnknownSql && code === 'MISSING_OBJECT');
    const message = certain ? report.message : report.message.replace(/\bfails\.$/, 'may fail.');
    const problem = { code, ...report, message, certain, ...state.location };
    state.memory.problems.push(problem);
    if (problem.certain) state.memory.failingFiles.add(problem.file);
    // The outcome gets a copy, because a later file may set `certain` on the original.
    state.outcome.problems.push({ ...problem });
    return problem;
  }

  invalid(condition: string, objectId: string, message: string, fix?: string): undefined {
    this.report('INVALID_DEFINITION', {
      condition,
      objectId,
      message,
      fix,
      certain: this.state.opaqueSql.isCertain(objectId),
    });
    return undefined;
  }

  duplicate(
    noun: string,
    id: string,
    existing: { uncertain?: boolean; origin?: { file: string } },
    fix: string,
    holderId = id,
  ): undefined {
    const kind = noun === 'index' ? 'table' : noun === 'schema' ? noun : (CONDITION_NOUNS.get(noun) ?? 'object');
    const { opaqueSql, here } = this.state;
    const from = existing.origin?.file;
    const since = from === here.file ? 'this file' : fileName(from);
    const mayBeUndone = from !== here.file && this.state.memory.failingFiles.has(from ?? '');
    this.report('DUPLICATE_OBJECT', {
      condition: `duplicate_${kind}`,
      objectId: id,
      message: `The ${noun} ${id} already exists${since ? `, from ${since}` : ''}, so this statement fails.`,
      fix,
      certain: !existing.uncertain && from !== undefined && !mayBeUndone && opaqueSql.isCertain(holderId),
    });
    // Later statements may count on either of the two definitions.
    opaqueSql.markUncertain(id);
  }

  missing({ noun, id, name, schema, holder, fix }: MissingObject): undefined {
    const { opaqueSql, settings, store } = this.state;
    const condition = noun === 'schema' ? 'invalid_schema_name' : `undefined_${CONDITION_NOUNS.get(noun) ?? 'object'}`;
    const tombstone = store.get('tombstone', id);
    const isForeign = isPlatformSchema(holder?.schema ?? schema ?? '', settings.profile) && noun !== 'policy';
    if (!tombstone && (isForeign || holder?.columnsUnknown)) return undefined;
    this.raiseIfHandled(condition);
    const { neverSeen, hasOutsideObjects, hasUnknownSql } = this.state.memory;
    const isPresumed = settings.withoutHistory && holder?.origin === undefined;
    if (opaqueSql.mayHaveMade(name, noun) || (!tombstone && (isPresumed || neverSeen.has(id)))) return undefined;

    // A missing member of a table that the history made is a sure failure, unless the project also makes objects by hand.
    const isCertain = opaqueSql.isCertain(holder?.id ?? id) && !holder?.uncertain;
    const isOwnPart = holder?.origin !== undefined && (settings.withoutHistory || !hasOutsideObjects);
    const certain = isCertain && (tombstone ? tombstone.certain : isOwnPart);
    const place =
      tombstone?.at.file === this.state.here.file ? 'earlier in this file' : `in ${fileName(tombstone?.at.file)}`;
    const cause = !tombstone
      ? `No earlier migration creates the ${noun} ${id}`
      : `The ${noun} ${id} was ${tombstone.renamedTo ? `renamed to ${tombstone.renamedTo}` : 'dropped'} ${place}`;
    const effect =
      tombstone || certain || !isCertain || hasUnknownSql
        ? 'so this statement fails'
        : 'so this statement fails on a database built from the migrations';
    const remedy = tombstone?.renamedTo
      ? `Use the new name, ${tombstone.renamedTo}.`
      : tombstone
        ? `Remove what names the ${noun}, or create it again first.`
        : `Check the name. If the ${noun} was made outside the migrations, create it in an earlier one.`;
    const problem = this.report('MISSING_OBJECT', {
      condition,
      objectId: id,
      message: `${cause}, ${effect}.`,
      fix: fix ?? remedy,
      certain,
    });
    if (!tombstone && !certain && problem) neverSeen.set(id, problem);
    return undefined;
  }

  /** An object that was used too early is created now, which settles that it did not come from elsewhere. */
  createdLate(id: string): void {
    const problem = this.state.memory.neverSeen.get(id);
    this.state.memory.neverSeen.delete(id);
    if (!problem || this.state.conditional || this.state.memory.hasUnknownSql) return;
    const place =
      problem.file === this.state.here.file ? 'later in this file' : `later, in ${fileName(this.state.here.file)}`;
    problem.certain = true;
    problem.message = `${id} is only created ${place}, so this statement fails.`;
    problem.fix = 'Move this statement after the one that creates it.';
  }
}

/** Prisma and diesel give every file the same name, so there the folder tells them apart. */
const fileName = (path: string | undefined): string | undefined =>
  path?.match(/([^/]+\/(migration|up)\.sql|[^/]+)$/)?.[0];
