import type { SchemaGraph, Table } from '@sbtools/schema';
import type { Change, Name } from '@sbtools/sql/changes';
import type { DataLoss } from '../../recovery/index.js';
import type { RiskCode } from '../../risk/index.js';

/** Whether code sets the search path to something that the fold cannot follow, as a loop over tenants does. */
export const setsPathAtRunTime = (code: string): boolean =>
  /\bset_config\s*\(\s*'search_path'|\bexecute\b[^;]*\bset\s+(local\s+|session\s+)?(search_path|schema\s+['%])/i.test(
    code,
  );

interface Target {
  name: Name;
  code: RiskCode;
  kind?: DataLoss['kind'];
  column?: string;
}

function targetsOf(change: Change): Target[] {
  if (change.kind === 'drop' && change.object.type === 'table')
    return [{ name: change.object, code: 'DROPS_TABLE', kind: 'dropTable' }];
  if (change.kind === 'truncate')
    return change.tables.map((name) => ({ name, code: 'TRUNCATES_TABLE', kind: 'truncate' }));
  if (change.kind === 'alterTable' && change.action === 'dropColumn')
    return [{ name: change.table, code: 'DROPS_COLUMN', kind: 'dropColumn', column: change.column }];
  const deletes = change.kind === 'data' && (change.verb === 'delete' || change.mergeActions?.includes('delete'));
  return deletes ? [{ name: change.table, code: 'DELETES_ROWS' }] : [];
}

/** Under an unknown search path, an unqualified name can mean the table of that name in any schema. */
export function possibleTargets(change: Change, graph: SchemaGraph): (Omit<Target, 'name'> & { table: Table })[] {
  return targetsOf(change).flatMap(({ name: { schema, name }, ...target }) =>
    graph.tables
      .filter((table) => schema === undefined && table.name === name)
      .filter(({ columns }) => target.column === undefined || columns.some((column) => column.name === target.column))
      .map((table) => ({ ...target, table })),
  );
}
