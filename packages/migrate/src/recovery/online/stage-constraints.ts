import {
  type Constraint,
  type Dependency,
  type Index,
  memberId,
  objectId,
  qualifiedName,
  quoteIdent,
} from '@sbtools/schema';
import { codeOf } from '@sbtools/sdk';
import { identifierOf, tokenize } from '@sbtools/sql/text';
import { isLockFailure } from '../../apply/run/lock-retry.js';
import { NAME } from '../../diff/sql-text.js';
import type { OpKind } from '../../operations/index.js';
import { hasStableDependencies, type Staging, withStagedTypes } from './stage-columns.js';

/** A concurrent build waits for every older transaction, while no one waits for it. */
const CONCURRENT_PATIENCE = 15;

const INDEX_HEAD = new RegExp(`^CREATE (UNIQUE )?INDEX ${NAME} ON ${NAME}\\.${NAME} USING \\w+ `);
const LIST = `\\(${NAME}(?:, ${NAME})*\\)`;
const KEY = new RegExp(
  `^(PRIMARY KEY|UNIQUE)( NULLS NOT DISTINCT)? (${LIST}(?: INCLUDE ${LIST})?)( WITH \\(.*\\))?$`,
  's',
);

/** Puts the columns' present names into a definition as PostgreSQL prints it. */
export function renameColumns(sql: string, names: ReadonlyMap<string, string>): string {
  let [result, end] = ['', 0];
  for (const token of tokenize(sql)) {
    const text = sql.slice(token.start, token.end);
    // Keywords are printed in upper case.
    const name =
      token.kind === 'word' && text !== text.toLowerCase() ? undefined : names.get(identifierOf(sql, token) ?? '');
    if (name === undefined || /[.:]/.test(sql[token.start - 1] ?? '') || /[.(]/.test(sql[token.end] ?? '')) continue;
    [result, end] = [result + sql.slice(end, token.start) + quoteIdent(name), token.end];
  }
  return result + sql.slice(end);
}

class ConstraintStager {
  private readonly alterNow: string;
  private readonly alterThen: string;

  constructor(private readonly staging: Staging) {
    this.alterNow = `alter table ${qualifiedName(staging.table)}`;
    this.alterThen = `alter table ${qualifiedName(staging.goal)}`;
  }

  async run(): Promise<void> {
    const { goal, table, present, columns, staged } = this.staging;
    const now = present.tables.find(({ id }) => id === objectId(table.schema, table.name));
    if (!now) return;
    for (const { name, nullable } of goal.columns) {
      const isRequiredNow = now.columns.some((column) => column.name === columns.get(name) && !column.nullable);
      if (!nullable && !isRequiredNow && columns.has(name)) await this.notNull(name);
    }
    const isPresent = (definition: string, others: readonly { definition: string }[]): boolean =>
      others.some(
        (other) => other.definition.replace(INDEX_HEAD, '$1') === this.asOfNow(definition.replace(INDEX_HEAD, '$1')),
      );
    for (const constraint of goal.constraints) {
      if (
        constraint.inherited ||
        constraint.notValid ||
        !this.canBuild(constraint) ||
        isPresent(constraint.definition, now.constraints)
      )
        continue;
      await this.constraint(constraint);
    }
    for (const index of table.isPartitioned ? [] : goal.indexes) {
      if (index.invalid || index.parent || !this.canBuild(index) || isPresent(index.definition, now.indexes)) continue;
      if (!staged.has('addIndex', objectId(goal.schema, index.name))) await this.index(index);
    }
  }

  private asOfNow(sql: string): string {
    const [own = '', ...referenced] = sql.split(' REFERENCES ');
    return withStagedTypes(
      this.staging,
      [renameColumns(own, this.staging.columns), ...referenced].join(' REFERENCES '),
    );
  }

  private canBuild({
    columns,
    include = [],
    dependsOn = [],
  }: {
    columns: string[];
    include?: string[];
    dependsOn?: Dependency[];
  }): boolean {
    const { goal } = this.staging;
    const used = [
      ...columns,
      ...include,
      ...dependsOn.flatMap(({ id, column }) => (id === goal.id ? (column ?? []) : [])),
    ];
    const hasValues = (name: string): boolean =>
      this.staging.columns.has(name) || !goal.columns.some((column) => column.name === name);
    return used.every(hasValues) && hasStableDependencies(this.staging, dependsOn);
  }

  /** Rows that break it are the caller's to report. After any other error the operation runs in its plain form. */
  private async attempt(kind: OpKind, id: string, dropSql: string, build: () => Promise<string>): Promise<void> {
    const { workspace, staged, table } = this.staging;
    await workspace.open();
    try {
      staged.add(kind, id, await build());
    } catch (error) {
      if (isLockFailure(error)) throw error;
      await workspace.alter(table.oid, () => workspace.adapter.exec(dropSql));
      if (codeOf(error)?.startsWith('23')) staged.fail(kind, id, error);
    }
  }

  private async addAndValidate(name: string, definition: string): Promise<void> {
    const { workspace, table, goal } = this.staging;
    workspace.options.onProgress?.(`Checking the rows of ${goal.id}`);
    await workspace.alter(table.oid, () =>
      workspace.adapter.exec(`${this.alterNow} add constraint ${name} ${definition} not valid`),
    );
    await workspace.transaction(() => workspace.adapter.exec(`${this.alterNow} validate constraint ${name}`), {
      lockTimeoutMs: workspace.lockTimeoutMs * CONCURRENT_PATIENCE,
    });
  }

  private async buildConcurrently(name: string, unique: boolean, body: string): Promise<void> {
    const { workspace, table, goal } = this.staging;
    const { adapter } = workspace;
    workspace.options.onProgress?.(`Building an index of ${goal.id}`);
    const set = (values: string[]): Promise<unknown> =>
      adapter.query(
        "select pg_catalog.set_config('lock_timeout', $1, false), pg_catalog.set_config('statement_timeout', $2, false)",
        values,
      );
    const [before] = await adapter.query<{ values: string[] }>(
      "select array[pg_catalog.current_setting('lock_timeout'), pg_catalog.current_setting('statement_timeout')] as values",
    );
    await set([`${workspace.lockTimeoutMs * CONCURRENT_PATIENCE}`, '0']);
    await adapter
      .exec(`create ${unique ? 'unique' : ''} index concurrently ${name} on ${qualifiedName(table)} ${body}`)
      .finally(() => set(before?.values ?? []));
  }

  /** SET NOT NULL skips its scan when a valid check proves it. */
  private async notNull(column: string): Promise<void> {
    const { workspace, goal, columns } = this.staging;
    const [name, id] = [workspace.newName(), memberId(goal.schema, goal.name, column)];
    await this.attempt('setNotNull', id, `${this.alterNow} drop constraint if exists ${name}`, async () => {
      await this.addAndValidate(name, `check (${quoteIdent(columns.get(column) ?? '')} is distinct from null)`);
      return `${this.alterThen} alter ${quoteIdent(column)} set not null; ${this.alterThen} drop constraint ${name}`;
    });
  }

  private async constraint({ name, type, definition, references }: Constraint): Promise<void> {
    const { workspace, goal, table, present, target } = this.staging;
    const [temporary, id] = [workspace.newName(), memberId(goal.schema, goal.name, name)];
    const [, keyType, nulls = '', keys = '', options = ''] = KEY.exec(definition) ?? [];
    if (keyType && !table.isPartitioned) {
      await this.attempt('addConstraint', id, this.dropIndexSql(temporary), async () => {
        await this.buildConcurrently(temporary, true, `${this.asOfNow(keys)}${nulls}${options}`);
        return `${this.alterThen} add constraint ${quoteIdent(name)} ${keyType} using index ${temporary}`;
      });
    }
    const [now, then] = [present, target].map(({ tables }) =>
      JSON.stringify(tables.find((each) => each.id === references?.table)),
    );
    if (
      type !== 'check' &&
      (type !== 'foreign_key' || now !== then || this.staging.refilled.has(references?.table ?? ''))
    )
      return;
    await this.attempt('addConstraint', id, `${this.alterNow} drop constraint if exists ${temporary}`, async () => {
      await this.addAndValidate(temporary, this.asOfNow(definition));
      return `${this.alterThen} rename constraint ${temporary} to ${quoteIdent(name)}`;
    });
  }

  private async index({ name, unique, method, definition }: Index): Promise<void> {
    const { workspace, goal } = this.staging;
    const temporary = workspace.newName();
    await this.attempt('addIndex', objectId(goal.schema, name), this.dropIndexSql(temporary), async () => {
      await this.buildConcurrently(
        temporary,
        unique,
        `using ${quoteIdent(method)} ${this.asOfNow(definition.replace(INDEX_HEAD, ''))}`,
      );
      return `alter index ${qualifiedName({ schema: goal.schema, name: temporary })} rename to ${quoteIdent(name)}`;
    });
  }

  private dropIndexSql(name: string): string {
    return `drop index if exists ${qualifiedName({ schema: this.staging.table.schema, name })}`;
  }
}

/** Builds and checks, while writes go on, the indexes and constraints that the goal has and the table lacks. */
export const stageConstraints = (staging: Staging): Promise<void> => new ConstraintStager(staging).run();
