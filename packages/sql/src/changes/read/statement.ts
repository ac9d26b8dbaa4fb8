import { quoteIdent } from '@sbtools/schema';
import { type Ast, type Node, type NodeKind, nodeAs } from '../../text/index.js';
import type { Change } from '../model/index.js';
import { ACCESS_READERS } from './access.js';
import { ALTER_TABLE_READERS } from './alter-table.js';
import { DATA_READERS } from './data.js';
import { DATABASE_READERS } from './database-objects.js';
import { FUNCTION_READERS } from './functions.js';
import { flagIn, optionMap, type Readers, roleName } from './nodes.js';
import { OBJECT_READERS } from './object-refs.js';
import { SESSION_READERS } from './session.js';
import { Source } from './source.js';
import { TABLE_READERS } from './tables.js';
import { TYPE_READERS } from './types.js';

const READERS: Readers = {
  ...TABLE_READERS,
  ...ALTER_TABLE_READERS,
  ...OBJECT_READERS,
  ...FUNCTION_READERS,
  ...ACCESS_READERS,
  ...TYPE_READERS,
  ...DATABASE_READERS,
  ...SESSION_READERS,
  ...DATA_READERS,
  CreateSchemaStmt: createSchema,
  ExplainStmt: ({ query, options }, source) =>
    query && flagIn(optionMap(options), 'analyze')
      ? changesOf(query, source)
      : { kind: 'other', statement: 'ExplainStmt' },
};

const NO_TRANSACTION =
  /^(CreatedbStmt|CreateTableSpaceStmt|DropTableSpaceStmt|CreateSubscriptionStmt|DropSubscriptionStmt)$/;

/** What one parsed statement does. A DO block is not read here. */
export function changesOf(tree: Node, source: Source): Change[] {
  const kind = Object.keys(tree)[0] as NodeKind;
  const read = READERS[kind] as ((node: unknown, source: Source) => Change | Change[]) | undefined;
  const changes = read?.(nodeAs(tree, kind), source) ?? {
    kind: 'other',
    statement: kind,
    noTransaction: NO_TRANSACTION.test(kind) || undefined,
  };
  return Array.isArray(changes) ? changes : [changes];
}

/** The statements inside CREATE SCHEMA run with the new schema at the front of the search path. */
function createSchema(
  { schemaname, authrole, schemaElts, if_not_exists }: Ast.CreateSchemaStmt,
  source: Source,
): Change[] {
  const owner = authrole && roleName(authrole);
  const name = schemaname ?? owner ?? '';
  const created: Change = { kind: 'createSchema', name, owner, ifNotExists: if_not_exists };
  if (!schemaElts) return [created];
  const inner: Change[] = [];
  for (let from = source.seek(1, 'create', 'grant'); from < source.tokens.length; ) {
    const to = source.seek(from + 1, 'create', 'grant');
    const part = new Source(source.slice(from, to), source.parser);
    const { tree } = source.parser.statement(part.text);
    if (tree) inner.push(...changesOf(tree, part));
    from = to;
  }
  const path = (value?: string): Change => ({ kind: 'set', name: 'search_path', value, local: true });
  return [created, path(`${quoteIdent(name)}, public`), ...inner, path()];
}
