import { objectId, qualifiedName, quoteIdent, unquoteIdent } from '@sbtools/schema';
import { namesOf, nodeAs } from '@sbtools/sql/text';
import { invalid, readColumnDefinition } from '../input/fragments.js';
import { cannotReference, type Reference, referenceTo } from '../input/key-types.js';
import { checkNewName } from '../input/known-schema.js';
import { onTable, type Plan, type Scaffolding, script, withLockTimeout } from '../scaffolding.js';
import type { CreateTableInput } from '../tools/create-table.js';
import { checkDefault } from './add-column.js';
import { grant, revoke, schemaCreation, schemaUsage, serviceRoles } from './privileges.js';

interface NewColumn {
  name: string;
  sql: string;
  isKey: boolean;
  refersToOther: boolean;
  hasAssumedType: boolean;
}

const CONSTRAINT_WORD = /^(references|not|null|default|unique|primary|check|constraint)\b/i;
/** That of the key which a new table gets, so that a column without a type can refer to its own table. */
const ASSUMED_TYPE = 'uuid';

/**
 * `name type …` as in CREATE TABLE, or `name:type`. The name keeps its case, and NOT NULL is the default.
 * A column that refers to another takes that one's type.
 */
function readColumn({ known, parser, warn }: Scaffolding, tableId: string, text: string): NewColumn {
  const [, quoted, bare = '', rest = ''] = /^\s*(?:("(?:[^"]|"")+")|([^\s:]*))[\s:]*(.*)$/s.exec(text) ?? [];
  const name = checkNewName('column', quoted ? unquoteIdent(quoted) : bare);
  const hasType = !CONSTRAINT_WORD.test(rest);
  const start = `${quoteIdent(name)} `;
  const definition = `${start}${hasType ? '' : `${ASSUMED_TYPE} `}${rest.replace(/[\s:]+nullable$/i, ' null')}`;
  const { sql: given, tree } = readColumnDefinition(parser, definition);
  known.checkType(tree.typeName ?? {});
  const constraints = (tree.constraints ?? []).flatMap((node) => nodeAs(node, 'Constraint') ?? []);
  let reference: Reference | undefined;
  for (const { contype, raw_expr: expression, pktable, pk_attrs: columns } of constraints) {
    if (contype === 'CONSTR_DEFAULT') checkDefault(expression);
    const target = pktable && objectId(pktable.schemaname ?? 'public', pktable.relname ?? '');
    if (target !== undefined && target !== tableId) reference = referenceTo(known, target, namesOf(columns));
  }
  if (reference && reference.columns.length > 1)
    throw invalid(
      `The key of ${reference.parent.id} has several columns`,
      'Add the foreign key afterwards, with sbt add-constraint.',
    );
  if (!hasType && !constraints.some(({ pktable }) => pktable))
    throw invalid(`The column ${name} has no type`, `Write --column "${name} text".`);

  const [keyType] = reference?.types ?? [];
  const isMismatch = keyType !== undefined && cannotReference(namesOf(tree.typeName?.names).at(-1) ?? '', keyType);
  if (hasType && isMismatch)
    warn(`${name} is ${keyType}, since that is the type of the key of ${reference?.parent.id}.`);
  const clauses = given
    .slice(start.length)
    .replace(/^.*?(?=\b(references|not|null|default|unique|primary|check|constraint|generated)\b)/is, '');
  const sql = keyType !== undefined && (isMismatch || !hasType) ? `${start}${keyType} ${clauses}` : given;
  const refersToOther = reference !== undefined;
  const has = (...kinds: string[]): boolean => constraints.some(({ contype = '' }) => kinds.includes(contype));
  const isDecided = has('CONSTR_NULL', 'CONSTR_NOTNULL', 'CONSTR_PRIMARY');
  return {
    name,
    sql: isDecided ? sql : `${sql} not null`,
    isKey: has('CONSTR_PRIMARY'),
    refersToOther,
    hasAssumedType: !hasType && keyType === undefined,
  };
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
  const untyped = keys > 0 || ownId ? columns.find(({ hasAssumedType }) => hasAssumedType) : undefined;
  if (untyped) throw invalid(`The column ${untyped.name} has no type`, "Give it the type of the table's own key.");
  const definitions = [
    ...(keys === 0 && !ownId ? ['id uuid primary key default gen_random_uuid()'] : []),
    ...columns.map((each) => (ownId && each.name === 'id' ? `${each.sql} primary key` : each.sql)),
    ...(names.includes('created_at') ? [] : ['created_at timestamptz not null default now()']),
  ];
  const table = qualifiedName({ schema, name });
  if (!rls && settings.apiRoles.length > 0)
    scaffolding.warn(`${id} has no row-level security, so the API roles get no access to it.`);
  const closing = revoke('all', `table ${table}`, settings.apiRoles);
  const declared = script(
    newSchema,
    `create table ${table} (\n  ${definitions.join(',\n  ')}\n)`,
    rls && `alter table ${table} enable row level security`,
    [
      closing && `-- Closed to the API until a policy is added, which grants what it covers.\n${closing}`,
      schemaUsage(scaffolding, schema, serviceRoles(scaffolding)),
      grant('all', `table ${table}`, serviceRoles(scaffolding)),
    ],
  );
  const sql = columns.some((each) => each.refersToOther) ? withLockTimeout(declared) : declared;
  return {
    objectId: id,
    declaration: onTable({ schema, name }, declared),
    drafts: [{ name: `create_${name}`, sql, down: script(`drop table ${table}`) }],
  };
}
