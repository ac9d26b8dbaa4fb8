import type { Adapter } from '@sbtools/postgres';
import { memberId, qualifiedName, quoteIdent } from '@sbtools/schema';
import type { DataLoss } from '../../recovery/index.js';
import { ownRows } from '../../recovery/live-table.js';
import { asText, disableReactions, reactionsTo, unforceRls, whileAltered } from '../../recovery/session-settings.js';
import type { ColumnWrites } from './column-writes.js';
import type { OldColumn } from './derivations.js';
import { tableOf } from './later-writes.js';
import type { Place } from './loosen.js';

/** The values that an old column is to have, later writes included. They are in `_sbt` only during the transaction. */
export class CarriedValues {
  /** Its ALTER COLUMN has put the values in place. */
  private isDone = false;

  private constructor(
    private readonly adapter: Adapter,
    private readonly writes: ColumnWrites,
    private readonly carrier: OldColumn,
    private readonly name: string,
  ) {}

  /** Gives nothing where a plain cast, or the artifact as it is, gives the right values. */
  static async compute(
    adapter: Adapter,
    writes: ColumnWrites,
    name: string,
    hasConflicts: boolean,
  ): Promise<CarriedValues | undefined> {
    const { carrier, originalNames } = writes.derivation;
    const hasKey = writes.key.length > 0 && writes.key.every((column) => originalNames.has(column.name));
    const isNeeded = !writes.isInPlace || hasConflicts || (await writes.needsKeptValues());
    if (!carrier || !isNeeded || (!hasKey && !writes.artifact)) return undefined;
    if (!hasKey)
      throw new Error(`the rows of ${carrier.definition.name} were kept by a key that the migration itself added`);
    await adapter.exec(`create unlogged table _sbt.${name} (key text[] collate "C", value text)`);
    await writes.insertValues(`_sbt.${name}`);
    await adapter.exec(`create index on _sbt.${name} (key); analyze _sbt.${name};
      create function _sbt.${name}(text[]) returns text language plpgsql stable as 'begin return (select value from _sbt.${name} where key = $1); end'`);
    return new CarriedValues(adapter, writes, carrier, `_sbt.${name}`);
  }

  get objectId(): string {
    const { schema, name } = this.writes.derivation.original;
    return memberId(schema, name, this.carrier.definition.name);
  }

  /** The values that it replaces, if the old column exists now. */
  get overwritten(): DataLoss[] {
    const { table } = this.writes;
    const { trace } = this.carrier;
    return trace.isDropped
      ? []
      : [{ kind: 'narrowColumn', schema: table.schema, table: table.name, column: trace.name }];
  }

  /** The column that must go without its constraints until it has the values. */
  get places(): Place[] {
    return this.carrier.trace.isDropped
      ? [{ kind: 'dropColumn', table: this.writes.derivation.original, column: this.carrier.definition.name }]
      : [];
  }

  /** Stands in for the planned change of type, so that the table is rewritten once and never holds a wrong value. */
  conversionSql(): string {
    const { name, type, collation } = this.carrier.definition;
    this.isDone = true;
    return `alter table ${qualifiedName(this.writes.derivation.original)} alter ${quoteIdent(name)} type ${type}
      ${collation ? `collate ${collation}` : ''} using ${this.name}(${this.keySql('')})::${type}`;
  }

  /** Call it when the old column has its name, its type and its kept values. */
  async finish(): Promise<void> {
    const { adapter } = this;
    const { name, type } = this.carrier.definition;
    const table = this.isDone ? undefined : await tableOf(adapter, this.writes.derivation.original);
    if (table) {
      await whileAltered(
        adapter,
        [...unforceRls(table), ...disableReactions(await reactionsTo(adapter, table, 'update'))],
        () =>
          adapter.exec(`update ${ownRows(table)} live set ${quoteIdent(name)} = carried.value::${type} from ${this.name} carried
          where carried.key = ${this.keySql('live.')}; set constraints all immediate`),
      );
    }
    await adapter.exec(`drop function ${this.name}; drop table ${this.name}`);
  }

  private keySql(prefix: string): string {
    const { key, derivation } = this.writes;
    return `array[${key.map(({ name }) => asText(prefix + quoteIdent(derivation.originalNames.get(name) ?? name))).join(', ')}]`;
  }
}
