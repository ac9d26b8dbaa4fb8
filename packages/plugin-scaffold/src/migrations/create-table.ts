import { objectId, qualifiedName, quoteIdent, unquoteIdent } from '@sbtools/schema';
import { namesOf, nodeAs } from '@sbtools/sql/text';
import { invalid, readColumnDefinition } from '../input/fragments.js';
import { checkNewName } from '../input/known-schema.js';
import { LOCK_TIMEOUT, type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { CreateTableInput } from '../tools/create-table.js';
import { checkDefault } from './add-column.js';
import { grant, revoke, schemaCreation, schemaUsage, serviceRoles } from './privileges.js';

interface NewColumn {
  name: string;
  sql: string;
  isKey: boolean;
  refersToOther: boolean;
}

/** `name type …` as in CREATE TABLE, or `name:type`. The name keeps its case, and NOT NULL is the default. */
function readColumn({ known, parser }: Scaffolding, tableId: string, text: string): NewColumn {
  const [, quoted, bare = '', rest = ''] = /^\s*(?:("(?:[^"]|"")+")|([^\s:]*))[\s:]*(.*)$/s.exec(text) ?? [];
  const name = checkNewName('column', quoted ? unquoteIdent(quoted) : bare);
  const { sql, tree } = readColumnDefinition(
    parser,
    `${quoteIdent(name)} ${rest.replace(/[\s:]+nullable$/i, ' null')}`,
  );
  known.checkType(tree.typeName ?? {});
  const constraints = (tree.constraints ?? []).flatMap((node) => nodeAs(node, 'Constraint') ?? []);
  let refersToOther = false;
  for (const { contype, raw_expr: expression, pktable, pk_attrs: columns } of constraints) {
    if (contype === 'CONSTR_DEFAULT') checkDefault(expression);
    const target = pktable && objectId(pktable.schemaname ?? 'public', pktable.relname ?? '');
    if (target === undefined || target === tableId) continue;
    const parent = known.table(target);
    for (const column of namesOf(columns)) known.column(parent, column);
    refersToOther = true;
  }
  const has = (...kinds: string[]): boolean => constraints.some(({ contype = '' }) => kinds.includes(contype));
  const isDecided = has('CONSTR_NULL', 'CONSTR_NOTNULL', 'CONSTR_PRIMARY');
  return { name, sql: isDecided ? sql : `${sql} not null`, isKey: has('CONSTR_PRIMARY'), refersToOther };
}

export function planCreateTable(scaffolding: Scaffolding, { schema, name, column, rls }: CreateTableInput): Plan {
  const { known, settings } = scaffolding;
  const id = objectId(schema, checkNewName('name', name));
  const newSchema = schemaCreation(scaffolding, schema);
  known.checkFree(schema, name);
  const columns = column.map((text) => readColumn(scaffolding, id, text));
  const names = columns.map((each) => each.name);
  const repeated = names.find((each, index) => names.indexOf(each) !== index);
  if (repeated !== undefined) throw invalid(`The column ${repeated} is given twice`, 'Remove one --column.');
  const keys = columns.filter(({ isKey }) => isKey).length;
  if (keys > 1)
    throw invalid('Only one column can be the primary key', 'For a pair, add a unique constraint afterwards.');

  const ownId = keys === 0 && names.includes('id');
  const definitions = [
    ...(keys === 0 && !ownId ? ['id uuid primary key default gen_random_uuid()'] : []),
    ...columns.map((each) => (ownId && each.name === 'id' ? `${each.sql} primary key` : each.sql)),
    ...(names.includes('created_at') ? [] : ['created_at timestamptz not null default now()']),
  ];
  const table = qualifiedName({ schema, name });
  if (!rls && settings.apiRoles.length > 0)
    scaffolding.warn(`${id} has no row-level security, so the API roles get no access to it.`);
  const closing = revoke('all', `table ${table}`, settings.apiRoles);
  const sql = script(
    columns.some((each) => each.refersToOther) && LOCK_TIMEOUT,
    newSchema,
    `create table ${table} (\n  ${definitions.join(',\n  ')}\n)`,
    rls && `alter table ${table} enable row level security`,
    [
      closing && `-- Closed to the API until a policy is added, which grants what it covers.\n${closing}`,
      schemaUsage(scaffolding, schema, serviceRoles(scaffolding)),
      grant('all', `table ${table}`, serviceRoles(scaffolding)),
    ],
  );
  return { objectId: id, drafts: [{ name: `create_${name}`, sql, down: script(`drop table ${table}`) }] };
}
