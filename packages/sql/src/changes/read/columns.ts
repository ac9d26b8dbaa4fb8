import { type Ast, itemsOf, listOf, type Node, namesOf, nodeAs, scalarOf, typeText } from '../../text/index.js';
import type { ColumnDefinition, ConstraintDefinition, IdentityClause, SequenceClauses } from '../model/index.js';
import { constraintOf } from './constraints.js';
import { expressionAfter, expressionOf } from './expressions.js';
import { flagIn, nameFrom, nameOf, optionMap, pathSql } from './nodes.js';
import type { Source } from './source.js';

const SERIALS = new Map([
  ...['serial', 'serial4'].map((name) => [name, 'integer'] as const),
  ...['bigserial', 'serial8'].map((name) => [name, 'bigint'] as const),
  ...['smallserial', 'serial2'].map((name) => [name, 'smallint'] as const),
]);

export function sequenceClauses(nodes: Node[] | undefined): SequenceClauses {
  const options = optionMap(nodes);
  const number = (name: string): string | undefined => scalarOf(options.get(name));
  const bound = (name: string): string | null | undefined => (options.has(name) ? (number(name) ?? null) : undefined);
  const type = nodeAs(options.get('as'), 'TypeName');
  const owner = namesOf(itemsOf(options.get('owned_by')));
  const ownedBy = owner.length > 1 ? { table: nameFrom(owner.slice(0, -1)), column: owner.at(-1) ?? '' } : null;
  return {
    ...(type && { type: typeText(type) }),
    start: number('start'),
    increment: number('increment'),
    cache: number('cache'),
    min: bound('minvalue'),
    max: bound('maxvalue'),
    cycle: flagIn(options, 'cycle'),
    restart: options.has('restart') || undefined,
    sequenceName: options.has('sequence_name') ? nameOf(itemsOf(options.get('sequence_name'))) : undefined,
    ownedBy: options.has('owned_by') ? ownedBy : undefined,
  };
}

export const identityOf = ({ generated_when, options }: Ast.Constraint): IdentityClause => ({
  generation: generated_when === 'a' ? 'always' : 'by_default',
  sequence: sequenceClauses(options),
});

export function collationOf(clause: Ast.CollateClause | undefined): string | undefined {
  const sql = pathSql(clause?.collname).replace(/^pg_catalog\./, '');
  return sql === '' || sql === '"default"' ? undefined : sql;
}

export const storageOf = (name: string | undefined): ColumnDefinition['storage'] =>
  (['plain', 'external', 'extended', 'main'] as const).find((storage) => storage === name?.toLowerCase());

/** A column or a domain, and the constraints that are written on it. */
export function columnOf(
  source: Source,
  node: Ast.ColumnDef,
): { column: ColumnDefinition; constraints: ConstraintDefinition[] } {
  const { colname: name = '', typeName, collClause, compression } = node;
  const written = typeName ? typeText(typeName) : '';
  const serial = SERIALS.get(written);
  const column: ColumnDefinition = {
    name,
    type: serial ?? written,
    serial: serial === undefined ? undefined : true,
    collation: collationOf(collClause),
    storage: storageOf(node.storage_name),
    compression: compression === 'default' ? undefined : compression,
  };
  const clauses = listOf(node.constraints, 'Constraint');
  const constraints: ConstraintDefinition[] = [];
  clauses.forEach((clause, position) => {
    const { contype, raw_expr, location = 0 } = clause;
    if (contype === 'CONSTR_NOTNULL') column.notNull = true;
    if (contype === 'CONSTR_NOTNULL' && (clause.conname || clause.is_no_inherit))
      column.notNullClauses = { name: clause.conname, noInherit: clause.is_no_inherit };
    if (contype === 'CONSTR_GENERATED' && clause.generated_kind === 'v') column.virtual = true;
    if (contype === 'CONSTR_IDENTITY') column.identity = identityOf(clause);
    if (contype === 'CONSTR_GENERATED')
      column.generated = expressionAfter(source, raw_expr, 'as', source.indexAt(location));
    if (contype === 'CONSTR_DEFAULT' && raw_expr) {
      const from = source.seek(source.indexAt(location), 'default') + 1;
      const followers = [clauses[position + 1]?.location, collClause?.location].filter(
        (at) => at !== undefined && at > location,
      );
      const to = Math.min(source.seek(from, ',', 'cascade', 'restrict'), ...followers.map((at) => source.indexAt(at)));
      column.default = expressionOf(source, raw_expr, [from, to]);
    }
    // DEFERRABLE, INITIALLY DEFERRED and NOT ENFORCED come as clauses of their own, after the one that they belong to.
    const following = [...clauses.slice(position + 1).map((each) => each.contype ?? ''), ''];
    const attributes = following.slice(
      0,
      following.findIndex((each) => !each.startsWith('CONSTR_ATTR')),
    );
    const timing = {
      deferrable: attributes.includes('CONSTR_ATTR_DEFERRABLE'),
      initdeferred: attributes.includes('CONSTR_ATTR_DEFERRED'),
      is_enforced: !attributes.includes('CONSTR_ATTR_NOT_ENFORCED'),
    };
    const constraint = constraintOf(source, { ...clause, ...timing }, name);
    if (constraint) constraints.push(constraint);
  });
  return { column, constraints };
}
