import type { Adapter } from '@sbtools/postgres';
import { memberId, quoteIdent, quoteLiteral, type SchemaGraph } from '@sbtools/schema';
import { keptName, type StoredArtifact } from '../../recovery/artifact.js';
import { requireRows } from '../../recovery/catalog.js';
import { typesBehind } from '../../recovery/definition.js';
import { type LiveColumn, type LiveTable, ownRows } from '../../recovery/live-table.js';
import { pairColumns, sameKeySql } from '../../recovery/refill.js';
import { asText } from '../../recovery/session-settings.js';
import { keptRowsSql } from '../../recovery/storage.js';
import type { ColumnDerivation, OldColumn } from './derivations.js';
import type { Conflict } from './refusal.js';
import { attempt, countFailing, insertTolerantly } from './tolerant-sql.js';
import type { ColumnTrace, Stage } from './trace.js';

export interface WriteCheck {
  adapter: Adapter;
  /** The schema before the migration. */
  before: SchemaGraph;
  /** A condition on `xmin` that holds for the rows which the migration itself wrote last. */
  isOwnRow(xmin: string): string;
}

/** The value that a column had when it was added. */
const INITIAL_VALUE = `
  select coalesce(quote_literal((attmissingval::text::text[])[1]), (select expression from pg_attrdef, pg_get_expr(adbin, adrelid) expression
    where adrelid = attrelid and adnum = attnum and expression !~ '\\w\\(|CURRENT_|LOCAL'), 'null') as value
  from pg_attribute where attrelid = $1::oid and attnum = $2`;

interface Source extends OldColumn {
  artifact?: StoredArtifact;
  /** A type that exists now, for its values. */
  type: string;
  /** For an enum, which may have been dropped or replaced, and whose values are handled as text. */
  labels?: string[];
  /** Its old value as text, in a row of `rowsSql`. */
  text: string;
}

/**
 * Tells, for each row, whether a derived column still holds what the migration computed. It runs the migration's own
 * expressions on the kept values. A value written since can go back if converting it to the old type and through those
 * expressions again gives the same value.
 */
export class ColumnWrites {
  private sources: Source[] = [];
  private initial = 'null';
  private castsThroughText = false;

  private constructor(
    private readonly check: WriteCheck,
    readonly derivation: ColumnDerivation,
    readonly table: LiveTable,
    private readonly target: LiveColumn,
  ) {}

  static async of(
    check: WriteCheck,
    derivation: ColumnDerivation,
    table: LiveTable,
  ): Promise<ColumnWrites | undefined> {
    const target = table.columns.find(({ name }) => name === derivation.target.name);
    if (!target) return undefined;
    const writes = new ColumnWrites(check, derivation, table, target);
    await writes.readSources();
    return writes;
  }

  get isInPlace(): boolean {
    return this.derivation.carrier?.trace === this.derivation.target;
  }

  /** The artifact by whose key the old column's values go back. */
  get artifact(): StoredArtifact | undefined {
    return this.carrier?.artifact?.kind === 'archive_column' ? undefined : this.carrier?.artifact;
  }

  async conflicts(): Promise<Conflict[]> {
    const { adapter } = this.check;
    const { carrier, table, target } = this;
    const objectId = memberId(table.schema, table.name, target.name);
    if (this.isInPlace && carrier?.artifact && !this.artifact) {
      const lost = await this.countLostWithoutKey(carrier, carrier.artifact);
      if (lost > 0)
        return [
          {
            objectId,
            rows: lost,
            problem: 'changed in the conversion, and the table has no other key to find them by',
            canOverwrite: false,
          },
        ];
    }
    const rows = await countFailing(
      adapter,
      this.rowsSql,
      `case when ${this.isUnchanged} then true else ${this.canGoBack} or ${this.isNewAndEmpty} end`,
    );
    const old = this.sources.map(({ definition }) => definition.name).join(' and ') || 'the dropped table';
    const problem = this.isInPlace
      ? `with a value that has no equivalent in ${carrier?.definition.type}`
      : `with a value that ${old} would not reflect`;
    return rows > 0 ? [{ objectId, rows, problem, canOverwrite: true }] : [];
  }

  /** The present value as the old type, given the SQL for the column. */
  castBack(column: string): string {
    return `${column}${this.castsThroughText ? '::text' : ''}::${this.carrier?.type}`;
  }

  /** Whether some row needs its kept value, and not only a cast of its present one. */
  async needsKeptValues(): Promise<boolean> {
    if (!this.artifact) return false;
    const isSame = `not live._sbt_found or not (${this.isUnchanged}) or ${asText(this.candidate)} is not distinct from ${this.carrier?.text}`;
    const differing = await attempt(this.check.adapter, () =>
      this.check.adapter.query(`select from (${this.rowsSql}) live where not (${isSame}) limit 1`),
    );
    return differing?.length !== 0;
  }

  /** The columns that `insertValues` identifies rows by. */
  get key(): LiveColumn[] {
    const kept = this.artifact && this.keyPairs(this.artifact).map(({ live }) => live);
    const own = this.table.keys.find((key) =>
      key.every((name) => name !== this.target.name && this.derivation.originalNames.has(name)),
    );
    return kept ?? this.table.columns.filter(({ name }) => own?.includes(name));
  }

  /**
   * Fills a table of (key, value) with the old column's values as text: for a column that was converted in place every
   * row's, and otherwise those written since. A row that cannot go back gets its kept value.
   */
  async insertValues(table: string): Promise<void> {
    const key = `array[${this.key.map(({ name }) => asText(`live.${quoteIdent(name)}`)).join(', ')}]`;
    const [kept, candidate] = [this.carrier?.text, asText(this.candidate)];
    const selection: [string, string] = this.isInPlace
      ? [
          `${key}, case when ${this.isUnchanged} then ${kept} when ${this.canGoBack} then ${candidate} else ${kept} end`,
          'true',
        ]
      : [`${key}, ${candidate}`, `case when ${this.isUnchanged} then false else ${this.canGoBack} end`];
    await insertTolerantly(this.check.adapter, table, this.rowsSql, selection, this.isInPlace ? `${key}, ${kept}` : '');
  }

  private get carrier(): Source | undefined {
    return this.derivation.carrier && this.sources[0];
  }

  private async readSources(): Promise<void> {
    const { adapter, before } = this.check;
    for (const [index, source] of this.derivation.sources.entries()) {
      const { trace, definition } = source;
      const [userType] = typesBehind(before, definition.type);
      const labels = userType?.kind === 'enum' && !definition.type.endsWith(']') ? userType.labels : undefined;
      const exists =
        !labels && (await adapter.query('select where to_regtype($1) is not null', [definition.type])).length > 0;
      const type = exists
        ? definition.type
        : userType?.kind === 'domain'
          ? userType.baseType
          : definition.type.endsWith(']')
            ? 'text[]'
            : 'text';
      const isLive = !trace.isDropped && trace !== this.derivation.target;
      const artifact = trace.artifact && !isLive ? await requireRows(adapter, trace.artifact) : undefined;
      this.sources.push({
        ...source,
        artifact,
        type,
        labels,
        text: isLive ? asText(`live.${quoteIdent(trace.name)}`) : `live._sbt_old${index}`,
      });
    }
    const [initial] = await adapter.query<{ value: string }>(INITIAL_VALUE, [this.table.oid, this.target.number]);
    this.initial = `(${initial?.value ?? 'null'})::${this.target.type}`;
    this.castsThroughText =
      !this.carrier ||
      !(await attempt(adapter, () =>
        adapter.query(`select null::${this.target.type}::${this.carrier?.type} where false`),
      ));
  }

  private keyPairs(artifact: StoredArtifact): ReturnType<typeof pairColumns> {
    const isSameTable = this.table.oid === artifact.details.tableOid;
    const pairs = pairColumns(artifact, this.table, (kept) =>
      kept.isKey
        ? (this.table.columns.find(({ number }) => isSameTable && number === kept.number)?.name ?? kept.name)
        : this.target.name,
    );
    return pairs.filter(({ kept }) => kept.isKey);
  }

  /** The live rows with their old values. `_sbt_found` is false for a row that has none. */
  private get rowsSql(): string {
    const joins: string[] = [];
    const values = this.sources.map(({ artifact }, index) => {
      if (!artifact || artifact.kind === 'archive_column') return `null::text as _sbt_old${index}`;
      const key = sameKeySql(this.keyPairs(artifact)).replaceAll(/\bkept\.(?=c\d+::)/g, `kept${index}.`);
      joins.push(
        `left join (select *, true as is_found from (${keptRowsSql(artifact.storage)}) kept) kept${index} on ${key}`,
      );
      return `kept${index}.${keptName(artifact.columns.findIndex(({ isKey }) => !isKey))} as _sbt_old${index}`;
    });
    const [first] = this.sources;
    const isLive = first === undefined || (!first.trace.isDropped && !this.isInPlace);
    const found = isLive
      ? 'true'
      : first.artifact && first.artifact.kind !== 'archive_column'
        ? 'kept0.is_found is not null'
        : 'false';
    const columns = [`${found} as _sbt_found`, `${this.check.isOwnRow('_sbt_live.xmin')} as _sbt_own`, ...values];
    return `select _sbt_live.*, ${columns.join(', ')} from ${ownRows(this.table)} _sbt_live ${joins.join(' ').replaceAll(/(on|and) live\./g, '$1 _sbt_live.')}`;
  }

  private get present(): string {
    return `live.${quoteIdent(this.target.name)}`;
  }

  private get candidate(): string {
    return `(${this.castBack(this.present)})`;
  }

  private get isUnchanged(): string {
    return `(case when not live._sbt_found then false when live._sbt_own then true else ${this.matches()} end)`;
  }

  /** A newer row that has what the migration would have made of no values. */
  private get isNewAndEmpty(): string {
    return this.isInPlace
      ? 'false'
      : `(not live._sbt_found and (${this.matches()} or ${this.isSame(this.initial, this.present)}))`;
  }

  private get canGoBack(): string {
    const { carrier } = this;
    if (!carrier || (!this.isInPlace && this.key.length === 0)) return 'false';
    const isLabel = carrier.labels
      ? `coalesce(${this.candidate} = any(array[${carrier.labels.map(quoteLiteral).join(', ')}]::text[]), true) and `
      : '';
    return `(${isLabel}${this.matches(this.candidate)})`;
  }

  /** Whether the migration would compute the present value from the kept ones, or from `value` for the carrier. */
  private matches(value?: string): string {
    const computed = this.forward(value);
    return computed === undefined
      ? `(${this.present} is null and ${value === undefined ? this.sources.map(({ text }) => `${text} is null`).join(' and ') || 'true' : 'true'})`
      : this.isSame(computed, this.present);
  }

  private isSame(left: string, right: string): string {
    const text = (value: string): string => asText(this.target.castType === 'numeric' ? `trim_scale(${value})` : value);
    return `(select ${text('computed')} is not distinct from ${text(right)} from (select ${left} as computed) _sbt_result)`;
  }

  private forward(value?: string): string | undefined {
    const old = (source: Source): string =>
      value !== undefined && source === this.carrier ? value : `${source.text}::${source.type}`;
    let current = this.isInPlace && this.carrier ? old(this.carrier) : this.initial;
    for (const stage of this.derivation.stages) {
      const sqlOf = (column: ColumnTrace): string | undefined => {
        const source = this.sources.find(({ trace }) => trace === column);
        if (column === this.derivation.target) return undefined;
        if (source) return old(source);
        return !column.isDropped && this.table.columns.some(({ name }) => name === column.name)
          ? `live.${quoteIdent(column.name)}`
          : undefined;
      };
      const next = this.stageSql(stage, current, sqlOf);
      if (next === undefined) return undefined;
      current = next;
    }
    return `(${current})::${this.target.type}`;
  }

  /** The statement's expression, on a row of the values that its names stood for. */
  private stageSql(
    { assignment, tableName, inputs }: Stage,
    current: string,
    sqlOf: (column: ColumnTrace) => string | undefined,
  ): string | undefined {
    if (!assignment) return undefined;
    const { expression, alias = tableName, from, where = 'true', type = this.target.type } = assignment;
    const ownName = [...inputs].find(([, column]) => column === this.derivation.target)?.[0] ?? '_sbt_value';
    const row = [...inputs].flatMap(([name, column]) => sqlOf(column)?.concat(` as ${quoteIdent(name)}`) ?? []);
    const matched = `${from ? `from ${from}\n` : ''} where ${where}\n`;
    const own = `${quoteIdent(alias)}.${quoteIdent(ownName)}`;
    const result = assignment.type
      ? `(${expression}\n)::${type}`
      : `case when exists (select ${matched}) then (select ${expression}\n ${matched} limit 1)::${type} else ${own} end`;
    return `(select ${result} from (select ${[`${current} as ${quoteIdent(ownName)}`, ...row].join(', ')}) ${quoteIdent(alias)})`;
  }

  /** Without a key, the old values can come back only by a cast. This counts those that a cast would not give. */
  private countLostWithoutKey(carrier: Source, artifact: StoredArtifact): Promise<number> {
    const position = artifact.columns.findIndex(({ name }) => name === artifact.column);
    const rows = `select ${keptName(position)} as _sbt_old0 from (${keptRowsSql(artifact.storage)}) kept`;
    const computed = this.forward();
    return countFailing(
      this.check.adapter,
      rows,
      computed === undefined
        ? 'false'
        : `${asText(`(${this.castBack(computed)})`)} is not distinct from ${carrier.text}`,
    );
  }
}
