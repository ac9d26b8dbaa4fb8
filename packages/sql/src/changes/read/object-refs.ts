import { quoteIdent } from '@sbtools/schema';
import { type Ast, itemsOf, listOf, type Node, namesOf, nodeAs, typeText } from '../../text/index.js';
import type { Change, ObjectRef, TypeText } from '../model/index.js';
import { cascades, nameFrom, nameOf, type Readers, relationName, roleName, roleNames } from './nodes.js';

const NAMED = {
  TABLE: 'table',
  FOREIGN_TABLE: 'table',
  VIEW: 'view',
  MATVIEW: 'materializedView',
  INDEX: 'index',
  SEQUENCE: 'sequence',
  TYPE: 'type',
  DOMAIN: 'domain',
} as const;
const MEMBERS = {
  COLUMN: 'column',
  ATTRIBUTE: 'column',
  TABCONSTRAINT: 'constraint',
  DOMCONSTRAINT: 'domainConstraint',
  POLICY: 'policy',
  TRIGGER: 'trigger',
} as const;
const GLOBAL = {
  SCHEMA: 'schema',
  EXTENSION: 'extension',
  PUBLICATION: 'publication',
  ROLE: 'role',
  DATABASE: 'database',
} as const;
const OTHER_KINDS = {
  STATISTIC_EXT: 'STATISTICS',
  FDW: 'FOREIGN DATA WRAPPER',
  FOREIGN_SERVER: 'SERVER',
  OPCLASS: 'OPERATOR CLASS',
  OPFAMILY: 'OPERATOR FAMILY',
};

const lookUp = <Value>(table: Record<string, Value>, key: string): Value | undefined => table[key];

/** An object type of the grammar, as DROP names it. */
export function otherKind(objectType = ''): string {
  const key = objectType.replace('OBJECT_', '');
  return lookUp(OTHER_KINDS, key) ?? key.replace(/^TS/, 'TEXT SEARCH ').replaceAll('_', ' ');
}

export const argumentTypes = ({ objargs, args_unspecified }: Ast.ObjectWithArgs): TypeText[] | undefined =>
  args_unspecified ? undefined : listOf(objargs, 'TypeName').map(typeText);

/** The parts of a name, however the grammar holds them. */
function pathOf(node: Node): string[] {
  if ('RangeVar' in node) return Object.values(relationName(node.RangeVar));
  if ('List' in node) return itemsOf(node).flatMap(pathOf);
  return namesOf(nodeAs(node, 'TypeName')?.names ?? nodeAs(node, 'ObjectWithArgs')?.objname ?? [node]);
}

export function objectRef(objectType: string | undefined, node: Node | undefined, extra?: string): ObjectRef {
  const key = (objectType ?? '').replace('OBJECT_', '');
  const path = [...(node ? pathOf(node) : []), ...(extra === undefined ? [] : [extra])];
  const name = path.at(-1) ?? '';
  const [named, member, global] = [lookUp(NAMED, key), lookUp(MEMBERS, key), lookUp(GLOBAL, key)];
  if (named) return { type: named, ...nameFrom(path) };
  if (member) return { type: member, table: nameFrom(path.slice(0, -1)), name };
  if (global) return { type: global, name };
  const routine = nodeAs(node, 'ObjectWithArgs');
  if (routine && key !== 'OPERATOR')
    return { type: 'function', ...nameOf(routine.objname), args: argumentTypes(routine) };
  if (routine) return { type: 'other', kind: key, name: `${name}(${argumentTypes(routine)})` };
  if (key === 'CAST')
    return { type: 'other', kind: key, name: `(${listOf(itemsOf(node), 'TypeName').map(typeText).join(' AS ')})` };
  const identity = key === 'RULE' ? `${quoteIdent(name)} ON ${quoteIdent(path.at(-2) ?? '')}` : quoteIdent(name);
  return { type: 'other', kind: otherKind(objectType), name: identity };
}

const subject = (relation: Ast.RangeVar | undefined, object: Node | undefined): Node | undefined =>
  relation ? { RangeVar: relation } : object;

function dropAll(
  objects: ObjectRef[],
  flags: { ifExists?: boolean; cascade?: boolean; concurrently?: boolean },
): Change[] {
  return objects.map((object) => ({
    kind: 'drop',
    object,
    together: objects.length > 1 ? objects : undefined,
    ...flags,
  }));
}

export const OBJECT_READERS: Readers = {
  DropStmt: ({ objects = [], removeType, behavior, missing_ok, concurrent }) =>
    dropAll(
      objects.map((node) => objectRef(removeType, node)),
      { ifExists: missing_ok, cascade: cascades(behavior), concurrently: concurrent },
    ),
  DropRoleStmt: ({ roles, missing_ok }) =>
    dropAll(
      roleNames(roles).map((name) => ({ type: 'role', name })),
      { ifExists: missing_ok },
    ),
  DropdbStmt: ({ dbname: name = '', missing_ok }) => dropAll([{ type: 'database', name }], { ifExists: missing_ok }),
  RenameStmt: ({ renameType, relation, object, subname, newname = '', missing_ok }) => ({
    kind: 'rename',
    object: objectRef(renameType, subject(relation, object), subname),
    to: newname,
    ifExists: missing_ok,
  }),
  AlterObjectSchemaStmt: ({ objectType, relation, object, newschema = '', missing_ok }) => ({
    kind: 'setSchema',
    object: objectRef(objectType, subject(relation, object)),
    to: newschema,
    ifExists: missing_ok,
  }),
  AlterOwnerStmt: ({ objectType, relation, object, newowner }) => ({
    kind: 'setOwner',
    object: objectRef(objectType, subject(relation, object)),
    owner: roleName(newowner),
  }),
  CommentStmt: ({ objtype, object, comment }) => ({ kind: 'comment', object: objectRef(objtype, object), comment }),
};
