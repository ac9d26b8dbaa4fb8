import { type Dependency, inputArguments, qualifiedName, type Routine, withoutModifiers } from '@sbtools/schema';
import type { CallUse, ColumnUse, Expression, FieldUse, RowSource, TypeSource } from '../../changes/model/index.js';
import type { RelationEntry, StoredCatalog } from '../state/stored-catalog.js';
import { arrayOf, builtInResult, commonType, operatorResult, UNKNOWN_TYPE } from './result-types.js';

export interface Field {
  name: string;
  type: string;
  /** The stored column that it is, when it comes straight from a relation. */
  target?: Dependency;
}

/** The columns of a row. It is not `complete` when there may be others. */
export interface Row {
  fields: Field[];
  complete: boolean;
}

/** The relation whose columns an expression sees outside any subquery, under these names. */
interface OuterRelation {
  entry: RelationEntry;
  aliases: string[];
}

interface ColumnMatch {
  fields: Field[];
  /** The relation that the qualifier names by its own name. */
  qualifies?: RelationEntry;
  /** Where the column would have to be, when it is known not to be anywhere. */
  absentFrom?: RelationEntry;
  /** Its qualifier is no table in sight. */
  hasUnknownQualifier?: boolean;
  complete: boolean;
}

const UNKNOWN_ROW: Row = { fields: [], complete: false };
const SYSTEM_COLUMNS = /^(ctid|tableoid|[cx]min|[cx]max)$/;

/** By the list of columns, which outlives most changes to a relation. */
const relationRows = new WeakMap<object, Row & { id: string }>();

interface Visible {
  alias: string;
  row: Row;
  relation?: RelationEntry;
  ownName: boolean;
  using?: string[];
}

/** Works out which column each name in an expression is, and the types of a query's outputs. */
export class ColumnResolver {
  private readonly outputs = new Map<number, Row>();
  private readonly resolving = new Set<RowSource>();

  constructor(
    private readonly catalog: StoredCatalog,
    private readonly uses: Expression,
    private readonly relations: readonly (RelationEntry | undefined)[],
    private readonly outer?: OuterRelation,
  ) {}

  match(use: ColumnUse): ColumnMatch {
    const { qualifier, name } = use;
    let firstSeen: RelationEntry | undefined;
    let hasNameless = false;
    for (const level of this.levels(use.scope)) {
      const sources = qualifier ? level.filter(({ alias }) => alias === qualifier.name) : level;
      hasNameless ||= level.some(({ alias }) => alias === '');
      if (sources.length === 0) continue;
      const complete = sources.every((source) => source.row.complete);
      const qualifies = qualifier && sources[0]?.ownName ? sources[0].relation : undefined;
      if (name === '*')
        return { fields: qualifier ? (sources[0]?.row.fields ?? []) : joined(sources), qualifies, complete };
      for (const { row } of sources) {
        const field = row.fields.find((each) => each.name === name);
        if (field) return { fields: [field], qualifies, complete: true };
      }
      const isSomethingElse = SYSTEM_COLUMNS.test(name) || sources.some((source) => source.alias === name);
      if (!complete || isSomethingElse) return { fields: [], qualifies, complete: false };
      firstSeen ??= sources[0]?.relation;
      if (qualifier) return { fields: [], absentFrom: firstSeen, complete: false };
    }
    if (qualifier) return { fields: [], hasUnknownQualifier: !hasNameless, complete: false };
    return { fields: [], absentFrom: this.isOutputName(use) ? undefined : firstSeen, complete: false };
  }

  outputsOf(scopeIndex: number): Row {
    const known = this.outputs.get(scopeIndex);
    if (known) return known;
    this.outputs.set(scopeIndex, UNKNOWN_ROW);
    const row: Row = { fields: [], complete: true };
    for (const { name, from } of this.uses.scopes?.[scopeIndex]?.outputs ?? []) {
      const star = name === '*' && from && 'column' in from ? this.uses.columns?.[from.column] : undefined;
      const expanded =
        name === '*' && from && 'field' in from ? this.fieldsOf(this.uses.fields?.[from.field]) : undefined;
      const match = star ? this.match(star) : expanded;
      if (name !== '*') row.fields.push({ name, type: this.typeOf(from) });
      else if (match) row.fields.push(...match.fields.map((field) => ({ name: field.name, type: field.type })));
      if (name === '*' && !match?.complete) row.complete = false;
    }
    this.outputs.set(scopeIndex, row);
    return row;
  }

  /** What `(value).name` selects, where the value is a row of a table, a view or a composite type. */
  fieldsOf(use: FieldUse | undefined): Row {
    const id = use && this.catalog.bindType(this.typeOf(use.of)).dependency?.id;
    const [relation, type] = id === undefined ? [] : [this.catalog.relation(id), this.catalog.type(id)];
    const attributes =
      type?.kind === 'composite' &&
      type.attributes.map(
        ({ name, type: own }): Field => ({ name, type: own, target: { kind: 'type', id: type.id, column: name } }),
      );
    const row = relation ? this.rowOf(relation) : attributes ? { fields: attributes, complete: true } : UNKNOWN_ROW;
    return use?.name === '*' ? row : { ...row, fields: row.fields.filter(({ name }) => name === use?.name) };
  }

  /** The stored columns that JOIN … USING compares. */
  joinColumns(): (Dependency | undefined)[] {
    return (this.uses.scopes ?? []).flatMap(({ sources }) =>
      sources.flatMap((source, position) =>
        (source.using ?? []).flatMap((name) => {
          const targetIn = (each: RowSource): Dependency | undefined =>
            this.visible(each).row.fields.find((field) => field.name === name)?.target;
          return [sources.slice(0, position).map(targetIn).find(Boolean), targetIn(source)];
        }),
      ),
    );
  }

  /** The overloads that a call can mean. */
  overloads(call: CallUse): Routine[] {
    const fitting = this.catalog.functions(call).filter((routine) => {
      const inputs = inputArguments(routine.args);
      const required = inputs.filter((argument) => argument.default === undefined).length;
      return (
        call.argumentCount >= required && (call.argumentCount <= inputs.length || inputs.at(-1)?.mode === 'variadic')
      );
    });
    if (fitting.length < 2) return fitting;
    const types = this.argumentTypes(call).map((type) => withoutModifiers(type === 'varchar' ? 'text' : type));
    const score = (routine: Routine): number =>
      inputArguments(routine.args).reduce((sum, { type }, position) => {
        const given = types[position] ?? UNKNOWN_TYPE;
        return sum + (given === type ? 2 : Number(type === 'text' && given === 'varchar'));
      }, 0);
    const best = Math.max(...fitting.map(score));
    const closest = fitting.filter((routine) => score(routine) === best);
    // A schema that is earlier in the search path hides the later ones.
    return closest.filter(({ schema }) => schema === closest[0]?.schema);
  }

  private argumentTypes(call: CallUse): string[] {
    return call.argumentTypes?.map((source) => this.typeOf(source)) ?? [];
  }

  private typeOf(source: TypeSource | null | undefined): string {
    if (!source) return UNKNOWN_TYPE;
    if ('type' in source) return this.catalog.resolveType(source.type);
    if ('arrayOf' in source) return arrayOf(this.typeOf(source.arrayOf));
    if ('common' in source) return commonType(source.common.map((each) => this.typeOf(each)));
    if ('operator' in source)
      return operatorResult(
        source.operator,
        source.operands.map((each) => this.typeOf(each)),
      );
    if ('scope' in source) return this.outputsOf(source.scope).fields[0]?.type ?? UNKNOWN_TYPE;
    if ('field' in source) return this.fieldsOf(this.uses.fields?.[source.field]).fields[0]?.type ?? UNKNOWN_TYPE;
    if ('column' in source) {
      const use = this.uses.columns?.[source.column];
      return (use && ((use.name !== '*' && this.match(use).fields[0]?.type) || this.rowTypeOf(use))) || UNKNOWN_TYPE;
    }
    const call = this.uses.calls?.[source.call];
    if (!call) return UNKNOWN_TYPE;
    const results = this.overloads(call).map(({ returns }) => (returns.startsWith('any') ? UNKNOWN_TYPE : returns));
    return results.length > 0 ? commonType(results) : builtInResult(call.name, this.argumentTypes(call));
  }

  /** `t` and `t.*` as a value have the row type of their relation. */
  private rowTypeOf({ name, qualifier, scope }: ColumnUse): string | undefined {
    const alias = name === '*' ? qualifier?.name : qualifier ? undefined : name;
    const object = [...this.levels(scope)].flat().find((source) => source.alias === alias)?.relation?.object;
    return object && qualifiedName(object);
  }

  /** ORDER BY and GROUP BY can name an output. */
  private isOutputName({ name, qualifier, scope }: ColumnUse): boolean {
    const outputs = scope === undefined || qualifier ? [] : (this.uses.scopes?.[scope]?.outputs ?? []);
    return outputs.some((output) => {
      const use = output.from && 'column' in output.from ? this.uses.columns?.[output.from.column] : undefined;
      return output.name === name && use?.name !== name;
    });
  }

  private *levels(scopeIndex: number | undefined): Generator<Visible[]> {
    for (let index = scopeIndex; index !== undefined; index = this.uses.scopes?.[index]?.parent) {
      const sources = this.uses.scopes?.[index]?.sources ?? [];
      yield sources.filter((source) => !this.resolving.has(source)).map((source) => this.visible(source));
    }
    const { entry, aliases = [] } = this.outer ?? {};
    if (!entry) return;
    const row = this.rowOf(entry);
    yield aliases.map((alias) => ({ alias, row, relation: entry, ownName: alias === entry.object.name }));
  }

  private visible(source: RowSource): Visible {
    const relation = source.relation === undefined ? undefined : this.relations[source.relation];
    this.resolving.add(source);
    const row = relation ? this.rowOf(relation) : this.derivedRow(source);
    this.resolving.delete(source);
    const { alias, columnNames, using } = source;
    const ownName = relation !== undefined && !this.uses.relations?.[source.relation ?? -1]?.aliased;
    return { alias, row: columnNames ? renamed(row, columnNames) : row, relation, ownName, using };
  }

  private derivedRow({ scope, call: callIndex }: RowSource): Row {
    if (scope !== undefined) return this.outputsOf(scope);
    const call = this.uses.calls?.[callIndex ?? -1];
    const [routine] = call ? this.catalog.functions(call) : [];
    const results = routine?.args.filter(({ mode }) => mode !== 'in' && mode !== 'variadic') ?? [];
    const rowType = routine && this.catalog.relation(this.catalog.bindType(routine.returns).dependency?.id ?? '');
    const fields = rowType ? this.rowOf(rowType).fields : results;
    return { fields: fields.map(({ name = '', type }) => ({ name, type })), complete: false };
  }

  private rowOf({ kind, object }: RelationEntry): Row {
    if (kind === 'sequence') return UNKNOWN_ROW;
    const known = relationRows.get(object.columns);
    if (known?.id === object.id) return known;
    const row = {
      id: object.id,
      fields: object.columns.map(({ name, type }) => ({ name, type, target: { kind, id: object.id, column: name } })),
      complete: !object.columnsUnknown,
    };
    relationRows.set(object.columns, row);
    return row;
  }
}

/** A row whose first columns have been given other names. */
export function renamed(row: Row, names: readonly string[]): Row {
  const named = names.map((name, position) => ({
    name,
    type: (row.complete && row.fields[position]?.type) || UNKNOWN_TYPE,
  }));
  return { fields: [...named, ...row.fields.slice(names.length)], complete: row.complete };
}

/** What `*` stands for: the columns of a USING come first, and once. */
function joined(sources: readonly Visible[]): Field[] {
  let fields: Field[] = [];
  for (const { row, using = [] } of sources) {
    const shared = using.flatMap((name) => fields.find((field) => field.name === name) ?? []);
    fields = [...shared, ...[...fields, ...row.fields].filter(({ name }) => !using.includes(name))];
  }
  return fields;
}
