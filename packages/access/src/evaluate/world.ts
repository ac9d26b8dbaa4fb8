// The model that code is evaluated in. Each table that is someone's has a row of the victim's, and may have one of the
// caller's. Their ids are fixed, and their other columns are variables.

import type { Table } from '@sbtools/schema';
import { type Formula, holds, TRUE, withinBudget } from '../logic/formula.js';
import {
  derivedFrom,
  type Provenance,
  type Side,
  type Variable,
  type VariableTraits,
  variable,
} from '../logic/term.js';
import type { Link, Ownership } from '../ownership/ownership.js';
import type { SchemaIndex } from '../schema-index.js';
import { BUDGET } from '../search/budget.js';
import type { TableRow } from './frame.js';
import { ifElse, lazyRow, NULL, type Row, single, type Value } from './value.js';

export class World {
  readonly ids: Record<Side, Variable> = {
    caller: variable({ provenance: 'granted', side: 'caller', label: 'id' }),
    victim: variable({ provenance: 'victim', side: 'victim' }),
    fresh: variable({ provenance: 'own', side: 'fresh' }),
  };
  readonly callerId = single(this.ids.caller);
  readonly victimId = single(this.ids.victim);
  readonly freshId = single(this.ids.fresh);
  /** The ids of the policies and functions whose evaluation has run out of budget. */
  readonly tooComplex = new Set<string>();
  /** The ids of the objects about which a question was given up. */
  readonly unfinished = new Set<string>();
  private readonly variables = new Map<string, Variable>();
  private readonly rows = new Map<string, TableRow>();

  constructor(
    readonly index: SchemaIndex,
    readonly ownership: Ownership,
  ) {}

  /** Undefined if the work runs out of budget, which the verdict then has to say. */
  attempt<Result>(objectId: string, work: () => Result, steps = BUDGET): Result | undefined {
    const outcome = withinBudget(steps, () => ({ result: work() }));
    if (!outcome) this.unfinished.add(objectId);
    return outcome?.result;
  }

  /** The one variable of this name. */
  variable(name: string, traits: VariableTraits): Variable {
    const key = `${traits.provenance} ${name}`;
    const found = this.variables.get(key) ?? variable(traits);
    this.variables.set(key, found);
    return found;
  }

  flag(provenance: Provenance, name: string, traits?: Partial<VariableTraits>): Formula {
    return holds(this.variable(name, { provenance, isNotNull: true, ...traits }));
  }

  /** A value that has no bearing on anyone. */
  stored(name: string): Value {
    return single(this.variable(name, { provenance: 'stored', isNotNull: true }));
  }

  /** `label` says what could not be read. */
  unknown(label: string): Variable {
    return this.variable(label, { provenance: 'unknown', label });
  }

  traitsOf(table: Table, name: string): Partial<VariableTraits> {
    const column = table.columns.find((each) => each.name === name);
    return {
      table: table.id,
      column: name,
      isNotNull: column?.nullable === false,
      isBoolean: column?.type === 'boolean',
      labels: column && this.index.enumLabels(column.type),
    };
  }

  isOwned(table: Table): boolean {
    return this.ownership.shapeOf(table).links.size > 0;
  }

  /** The row that a stranger must not reach. */
  victimRow(table: Table): TableRow {
    return this.cached(`victim ${table.id}`, () => ({
      party: this.isOwned(table) ? 'victim' : 'shared',
      when: TRUE,
      row: this.rowOf(table, this.isOwned(table) ? 'victim' : 'stored', (link) => this.victimLink(table, link)),
    }));
  }

  /** A new user may have no row yet. */
  callerRow(table: Table): TableRow {
    const { describesCaller, isPerUser } = this.ownership.shapeOf(table);
    const presence = isPerUser
      ? this.flag('presence', table.id, { table: table.id })
      : this.flag('presence', 'rows', { isSelector: true });
    return this.cached(`caller ${table.id}`, () => ({
      party: 'caller',
      when: table.schema === 'auth' ? TRUE : presence,
      row: this.rowOf(
        table,
        describesCaller || table.schema === 'auth' ? 'granted' : 'own',
        ({ kind, column, isNullable }) =>
          isPerUser && kind === 'parent' && isNullable
            ? ifElse(this.flag('unset', `${table.id}.${column}`), NULL, this.callerId)
            : this.callerId,
      ),
    }));
  }

  /** The caller's membership of the victim's tenant. */
  memberRow(table: Table, user: Link): TableRow {
    return this.cached(`member ${table.id}`, () => ({
      party: 'caller',
      when: this.flag('own', `member ${table.id}`, { table: table.id, label: 'member' }),
      row: this.rowOf(
        table,
        'granted',
        (link) => (link === user || link.kind === 'key' ? this.callerId : this.victimId),
        'member',
      ),
    }));
  }

  /** The victim's row, but with the caller's ids in these columns. */
  mixedRow(table: Table, callers: readonly Link[]): Row {
    const { row } = this.victimRow(table);
    const columns = callers.map(({ column }) => column);
    const get = (column: string): Value => (columns.includes(column) ? this.callerId : row.get(column));
    return this.cached(`mixed ${table.id} ${columns}`, () => ({ party: 'new', when: TRUE, row: { ...row, get } })).row;
  }

  /** Where another column says whose the row is, an optional one may be empty. */
  private victimLink(table: Table, link: Link): Value {
    const { users, parents } = this.ownership.shapeOf(table);
    const hasOtherOwner = [...users, ...parents].some((each) => each !== link && !each.isNullable);
    if (!link.isNullable || !hasOtherOwner) return this.victimId;
    const traits = { side: 'victim', isOptional: true, table: table.id, column: link.column } as const;
    return single(derivedFrom(this.ids.victim, `optional ${table.id}.${link.column}`, traits));
  }

  private rowOf(table: Table, provenance: Provenance, idIn: (link: Link) => Value, label?: string): Row {
    const { links } = this.ownership.shapeOf(table);
    const shape = { table, columns: table.columns.map(({ name }) => name), isOpen: table.columnsUnknown };
    return lazyRow(shape, (column) => {
      const link = links.get(column);
      if (link) return idIn(link);
      // Users write this column of their own account through the auth API.
      if (provenance === 'granted' && table.id === 'auth.users' && column === 'raw_user_meta_data')
        return this.metadata();
      return single(variable({ provenance, label, ...this.traitsOf(table, column) }));
    });
  }

  metadata(): Value {
    return single(this.variable('user_metadata', { provenance: 'input', isMetadata: true, label: 'user_metadata' }));
  }

  private cached(key: string, make: () => TableRow): TableRow {
    const row = this.rows.get(key) ?? make();
    this.rows.set(key, row);
    return row;
  }
}
