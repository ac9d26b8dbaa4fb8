import { type Adapter, introspect, replayMigrations } from '@sbtools/postgres';
import type { Draft } from '@sbtools/runners';
import { normalizeTypeName, type Profile, quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { messageOf, SbtError } from '@sbtools/sdk';
import { groupMarks } from '../operations/index.js';
import { convert } from './conversion.js';
import { dependantsOf } from './dependants.js';
import { expandStages } from './expand.js';
import { finishStages } from './finish.js';
import { MarkedSchema, markerOf } from './marked.js';
import { alter, type ChangeRequest, type ColumnChange, idOf, refusal, type Stage } from './model.js';
import { assertSafe } from './refusals.js';
import { changesToBegin, changesToFinish } from './resolve.js';
import { expandWarnings, finishWarnings } from './warnings.js';

export interface ChangePlan {
  drafts: Draft[];
  warnings: string[];
}

export interface ChangerOptions {
  profile: Profile;
  /** The server's, which may be older than the shadow's. */
  postgresVersion: number;
  /** The runner may open no transaction, so a file that needs one says BEGIN and COMMIT. */
  ownsTransaction: boolean;
  /** The runner can run a file outside a transaction, so the fill can commit each batch. */
  canCommit: boolean;
}

/** Writes the SQL of column changes, and proves it by running it on a shadow that holds the project's schema. */
export class ColumnChanger {
  constructor(
    private readonly shadow: Adapter,
    private readonly options: ChangerOptions,
  ) {}

  async schema(): Promise<SchemaGraph> {
    const graph = await introspect(this.shadow, { profile: this.options.profile });
    return { ...graph, postgresVersion: Math.min(graph.postgresVersion ?? Infinity, this.options.postgresVersion) };
  }

  /** Leaves the shadow with both columns. It also tries the finish, so that nobody begins what cannot be finished. */
  async expand(request: ChangeRequest): Promise<ChangePlan> {
    const graph = await this.schema();
    const changes = changesToBegin(graph, { ...request, type: request.type && (await this.resolveType(request.type)) });
    assertSafe(changes, graph);
    for (const change of changes) await this.checkConversions(change);
    const stages = expandStages(changes, graph, await this.marked(changes), this.options.canCommit);
    await this.run(stages, request);
    const finish = await this.planFinish(request);
    await this.tentatively(async () => {
      for (const sql of finish.stages.flatMap(({ statements }) => statements)) await this.shadow.exec(sql);
    }).catch((error: unknown) => Promise.reject(rejected(request, messageOf(error))));
    return { drafts: this.draftsOf(stages), warnings: [...expandWarnings(changes, graph)] };
  }

  /** Leaves the shadow with the new column only. */
  async finish(request: ChangeRequest): Promise<ChangePlan> {
    const { changes, stages } = await this.planFinish(request);
    await this.run(stages, request);
    return {
      drafts: this.draftsOf(stages),
      warnings: [...finishWarnings(changes, await this.schema())],
    };
  }

  private async planFinish(request: ChangeRequest): Promise<{ changes: ColumnChange[]; stages: Stage[] }> {
    const graph = await this.schema();
    const changes = changesToFinish(graph, request);
    assertSafe(changes, graph);
    const dependants = dependantsOf(
      changes,
      graph,
      await this.marked(changes, ({ backward }) => backward !== undefined),
    );
    return { changes, stages: finishStages(changes, graph, await this.marked(changes), dependants) };
  }

  private async tentatively<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.shadow.exec('begin');
    try {
      return await work();
    } finally {
      await this.shadow.exec('rollback');
    }
  }

  private marked(
    changes: readonly ColumnChange[],
    isMarked = (_change: ColumnChange): boolean => true,
  ): Promise<MarkedSchema> {
    return this.tentatively(async () => {
      for (const [index, change] of changes.entries()) {
        if (isMarked(change))
          await this.shadow.exec(alter(change.table, `rename ${quoteIdent(change.old.name)} to ${markerOf(index)}`));
      }
      return new MarkedSchema(await this.schema(), changes);
    });
  }

  /** The type in the graph's spelling. */
  private resolveType(type: string): Promise<string> {
    return this.tentatively(async () => {
      await this.shadow.exec(`create temp table sbt_type as select null::${type} as value; set local search_path = ''`);
      const [row] = await this.shadow.query<{ type: string }>(
        "select format_type(atttypid, atttypmod) as type from pg_attribute where attrelid = 'pg_temp.sbt_type'::regclass and attnum = 1",
      );
      return normalizeTypeName(row?.type ?? type);
    }).catch((error: unknown) => {
      throw new SbtError('INVALID_INPUT', `Cannot use the type ${type}: ${messageOf(error)}`, {
        hint: 'Name a type that exists after the last migration. A serial column keeps its sequence, so say bigint for bigserial.',
      });
    });
  }

  /** A trigger's body is not checked until it runs, so each conversion is tried on its column alone. */
  private async checkConversions(change: ColumnChange): Promise<void> {
    const { old, name, type, forward, backward } = change;
    const trials = [{ conversion: forward, column: old.name, from: old.type, to: type }];
    if (backward) trials.push({ conversion: backward, column: name, from: type, to: old.type });
    for (const { conversion, column, from, to } of trials) {
      const sql = `select (${convert(conversion, quoteIdent(column))})::${to} from (select null::${from} as ${quoteIdent(column)}) source limit 0`;
      await this.shadow.query(sql).catch((error: unknown) => {
        throw refusal(
          idOf(change),
          `converting ${from} to ${to} fails: ${messageOf(error)}`,
          'Give --using, and for a new name --reverse, as expressions of that one column.',
        );
      });
    }
  }

  private async run(stages: readonly Stage[], request: ChangeRequest): Promise<void> {
    const files = stages.map((stage) => ({ ...this.draftOf(stage), path: stage.name }));
    const [failure] = (await replayMigrations(this.shadow, files)).failures;
    if (failure) throw rejected(request, failure.message);
  }

  /** Marked as one group, so that a rollback takes all of them back. */
  private draftsOf(stages: readonly Stage[]): Draft[] {
    const drafts = stages.map((stage) => this.draftOf(stage));
    const marks = groupMarks(drafts.map(({ sql }) => sql));
    return drafts.map((draft, index) => ({ ...draft, sql: `${marks[index]}${draft.sql}` }));
  }

  private draftOf({ name, statements, standsAlone, down = [] }: Stage): Draft {
    const script = (list: readonly string[], isWrapped: boolean): string =>
      (isWrapped ? ['begin', ...list, 'commit'] : list).map((sql) => `${sql};\n`).join('\n');
    const { ownsTransaction } = this.options;
    return {
      name,
      sql: script(statements, ownsTransaction && statements.length > 1),
      down: down.length > 0 ? script(down, ownsTransaction && down.length > 1) : '-- There is nothing to undo.\n',
      transactional: !standsAlone,
      mayBlock: false,
    };
  }
}

const rejected = ({ table, column }: ChangeRequest, message: string): SbtError =>
  refusal(
    `${table}.${column}`,
    `PostgreSQL rejects the change on a copy of the schema: ${message}`,
    'Change or drop the view, policy, index or constraint that does not fit the new column, in an earlier migration.',
  );
