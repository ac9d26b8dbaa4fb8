import { quoteIdent } from '@sbtools/schema';
import { type Ast, listOf, type Node, type NodeKind, type NodeOf, namesOf, scalarOf } from '../../text/index.js';
import type { Change, Name } from '../model/index.js';
import type { Source } from './source.js';

/** For some kinds of statement: how each becomes changes. */
export type Readers = { [Kind in NodeKind]?: (node: NodeOf<Kind>, source: Source) => Change | Change[] };

export const cascades = (behavior: string | undefined): true | undefined => behavior === 'DROP_CASCADE' || undefined;

export const nameFrom = (path: readonly string[]): Name =>
  path.length > 1 ? { schema: path[path.length - 2], name: path[path.length - 1] ?? '' } : { name: path[0] ?? '' };

export const nameOf = (nodes: Node[] | undefined): Name => nameFrom(namesOf(nodes));

export const relationName = ({ schemaname: schema, relname: name = '' }: Ast.RangeVar = {}): Name =>
  schema === undefined ? { name } : { schema, name };

export const pathSql = (nodes: Node[] | undefined): string => namesOf(nodes).map(quoteIdent).join('.');

export function roleName({ roletype, rolename = '' }: Ast.RoleSpec = {}): string {
  if (roletype === 'ROLESPEC_PUBLIC') return 'public';
  if (roletype === 'ROLESPEC_SESSION_USER') return 'session_user';
  return roletype === 'ROLESPEC_CSTRING' ? rolename : 'current_user';
}

export const roleNames = (nodes: Node[] | undefined): string[] => listOf(nodes, 'RoleSpec').map(roleName);

export const optionMap = (nodes: Node[] | undefined): Map<string, Node | undefined> =>
  new Map(listOf(nodes, 'DefElem').map(({ defname = '', arg }) => [defname, arg]));

/** A boolean option: undefined when it is not given, and true when it is given bare. */
export function flagIn(options: Map<string, Node | undefined>, name: string): boolean | undefined {
  return options.has(name) ? !/^(f|false|off|n|no|0)$/i.test(scalarOf(options.get(name)) ?? '') : undefined;
}

const BOOLEAN_OPTIONS = /^(security_invoker|security_barrier)$/;

/** Storage and view options, as the graph holds them. */
export function optionsOf(nodes: Node[] | undefined): Record<string, string> | undefined {
  const entries = listOf(nodes, 'DefElem').flatMap((option) => {
    const { defname = '', defnamespace, arg } = option;
    const value = BOOLEAN_OPTIONS.test(defname)
      ? String(flagIn(new Map([[defname, arg]]), defname))
      : (scalarOf(arg) ?? 'true');
    return defname === 'oids' ? [] : [[defnamespace ? `${defnamespace}.${defname}` : defname, value]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
