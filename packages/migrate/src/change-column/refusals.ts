import { type Column, type Constraint, type Index, type SchemaGraph, supports, type Table } from '@sbtools/schema';
import { volatileCallIn } from '@sbtools/sql/effects';
import { catalogOf } from '@sbtools/sql/fold';
import { unwrapDomains } from '@sbtools/sql/types';
import { IndexedGraph } from '../diff/indexed-graph.js';
import { parseKey } from '../diff/objects/add-constraint.js';
import { convert, dependsOnSession, isPlainCast } from './conversion.js';
import { type ColumnChange, idOf, refusal } from './model.js';
import { unfinishedChanges } from './sync.js';

type Obstacle = [reason: string, hint: string];

const IN_PLAIN_SQL = 'Use a plain ALTER TABLE, at a time when the table can be locked.';
const dropFirst = (name: string): string =>
  `Drop ${name} in an earlier migration, and create it again after the change is finished.`;

const uses = (table: Table, column: string, { dependsOn = [] }: Column | Constraint | Index): boolean =>
  dependsOn.some((each) => each.id === table.id && each.column === column);

function* ofTable({ table }: ColumnChange, side: IndexedGraph): Generator<Obstacle> {
  if (table.kind === 'foreign' || table.ofType)
    yield [`${table.id} is a ${table.ofType ? 'typed' : 'foreign'} table`, IN_PLAIN_SQL];
  if (table.kind === 'partitioned' || table.partitionOf)
    yield [`${table.id} is partitioned, or a partition`, IN_PLAIN_SQL];
  if (table.inherits || side.children.has(table.id)) yield [`${table.id} takes part in inheritance`, IN_PLAIN_SQL];
  if (side.storedTypes.has(table.id))
    yield [`another column stores whole rows of ${table.id}, which no fill would reach`, IN_PLAIN_SQL];
  for (const { kind, identity, definition = '' } of side.graph.others) {
    if (kind === 'RULE' && identity.endsWith(` on ${side.nameOf(table.id)}`) && /\bAS\s+ON UPDATE /.test(definition))
      yield [`the rule ${identity} would rewrite the fill`, dropFirst('the rule')];
  }
}

function* ofColumn(
  { table, old, type, forward }: ColumnChange,
  side: IndexedGraph,
  together: ReadonlySet<string>,
): Generator<Obstacle> {
  if (old.generated !== undefined)
    yield ['it is a generated column', 'Add a column with the new definition, and drop this one later.'];
  if (old.notNull?.notValid)
    yield ['its NOT NULL constraint is not validated', 'Validate or drop that constraint first.'];
  for (const column of table.columns) {
    if (column.generated !== undefined && uses(table, old.name, column))
      yield [`the generated column ${column.name} is computed from it`, dropFirst(column.name)];
  }
  for (const key of table.constraints.filter((each) => uses(table, old.name, each))) {
    const isKey = key.type === 'primary_key' || key.type === 'unique';
    if (key.type === 'exclusion' || key.temporal)
      yield [`${key.name} needs an index that cannot be built concurrently`, dropFirst(key.name)];
    if (isKey && parseKey(key.definition)?.timing)
      yield [`${key.name} is deferrable, and its copy could not be`, dropFirst(key.name)];
  }
  for (const other of [table, ...(side.referrers.get(table.id) ?? [])]) {
    for (const key of other.constraints.filter((each) => each.references && uses(table, old.name, each))) {
      if (!isPlainCast(forward, old.type, type))
        yield [`--using would change values that the foreign key ${key.name} matches`, dropFirst(key.name)];
      if (
        other.partitionOf ||
        (other.kind === 'partitioned' && !supports(side.graph.postgresVersion, 'notValidForeignKeyOnPartitioned'))
      )
        yield [`the foreign key ${key.name} is on the partitioned table ${other.id}`, dropFirst(key.name)];
      if (
        side.children.has(key.references?.table ?? '') &&
        side.tables.get(key.references?.table ?? '')?.kind === 'partitioned'
      )
        yield [`the foreign key ${key.name} points at a partitioned table`, dropFirst(key.name)];
    }
  }
  for (const other of unfinishedChanges(side.graph, table).filter((each) => !together.has(idOf(each)))) {
    const shared = [...table.indexes, ...table.constraints].find(
      (each) => uses(table, old.name, each) && uses(table, other.old.name, each),
    );
    if (shared || other.name === old.name)
      yield [
        `the change of ${other.old.name} is not finished${shared ? `, and ${shared.name} uses both columns` : ''}`,
        'Finish that one first, with --finish.',
      ];
  }
}

function* ofConversion({ old, type, forward, backward }: ColumnChange, side: IndexedGraph): Generator<Obstacle> {
  const catalog = catalogOf(side.graph);
  const { domains } = unwrapDomains(type, catalog);
  if (domains.some((domain) => domain.constraints.length > 0 || !domain.nullable || domain.default !== undefined))
    yield [`adding a column of the domain ${type} rewrites the table`, "Use the domain's base type and a check."];
  if (
    dependsOnSession(old.type, type) &&
    (isPlainCast(forward, old.type, type) || (backward && isPlainCast(backward, type, old.type)))
  )
    yield [
      `the cast between ${old.type} and ${type} depends on each client's settings, such as its time zone`,
      `Say how to convert with --using${backward ? ' and --reverse' : ''}, for example "${old.name} at time zone 'UTC'".`,
    ];
  for (const conversion of backward ? [forward, backward] : [forward]) {
    const call = volatileCallIn(convert(conversion, 'value'), catalog);
    if (call)
      yield [
        `${call} is volatile, so the two columns could not be kept equal`,
        'Convert with an expression that always gives the same result.',
      ];
  }
}

/** Throws for the first thing that would make a change unsafe, and names it. */
export function assertSafe(changes: readonly ColumnChange[], graph: SchemaGraph): void {
  const [side, together] = [new IndexedGraph(graph), new Set(changes.map(idOf))];
  for (const change of changes) {
    for (const obstacles of [ofTable, ofColumn, ofConversion])
      for (const [reason, hint] of obstacles(change, side, together)) throw refusal(idOf(change), reason, hint);
  }
}
