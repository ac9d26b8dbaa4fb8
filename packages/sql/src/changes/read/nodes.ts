import { quoteIdent, typeName } from '@sbtools/schema';
import { type Ast, type Node, type NodeKind, type NodeOf, namesOf, nodeAs } from '../../text/index.js';
import type { Change, Name, TypeText } from '../model/index.js';
import type { Source } from './source.js';

/** For some kinds of statement: how each becomes changes. */
export type Readers = { [Kind in NodeKind]?: (node: NodeOf<Kind>, source: Source) => Change | Change[] };

export const listOf = <Kind extends NodeKind>(nodes: Node[] | undefined, kind: Kind): NodeOf<Kind>[] =>
  (nodes ?? []).map((node) => nodeAs(node, kind)).filter((node) => node !== undefined);

export const itemsOf = (node: Node | undefined): Node[] => nodeAs(node, 'List')?.items ?? (node ? [node] : []);

export const orAbsent = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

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

/** A constant, or a bare word in an option's place, as text. */
export function scalarOf(node: Node | undefined): string | undefined {
  if (!node) return undefined;
  if ('A_Const' in node) {
    const { isnull, sval, ival, fval, boolval, bsval } = node.A_Const;
    if (isnull) return undefined;
    if (sval || fval || bsval) return sval?.sval ?? fval?.fval ?? bsval?.bsval ?? '';
    return boolval ? String(boolval.boolval ?? false) : String(ival?.ival ?? 0);
  }
  if ('String' in node) return node.String.sval ?? '';
  if ('Integer' in node) return String(node.Integer.ival ?? 0);
  if ('Float' in node) return node.Float.fval;
  if ('Boolean' in node) return String(node.Boolean.boolval ?? false);
  if ('TypeCast' in node) return scalarOf(node.TypeCast.arg);
  return namesOf(nodeAs(node, 'TypeName')?.names ?? nodeAs(node, 'ColumnRef')?.fields ?? itemsOf(node)).join('.');
}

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

const INTERVAL_FIELDS = [
  ['year', 4],
  ['month', 2],
  ['day', 8],
  ['hour', 1024],
  ['minute', 2048],
  ['second', 4096],
] as const;
const WHOLE_INTERVAL = 32767;

export function typeText({ names, typmods = [], arrayBounds, pct_type }: Ast.TypeName = {}): TypeText {
  if (pct_type) return `${pathSql(names)}%TYPE`;
  const { schema, name } = nameOf(names);
  const modifiers = typmods.map((modifier) => scalarOf(modifier) ?? '');
  const isArray = arrayBounds !== undefined;
  if (name !== 'interval' || modifiers.length === 0) return typeName({ schema, name, modifiers, isArray });
  const mask = Number(modifiers[0]);
  const units = INTERVAL_FIELDS.filter(([, bit]) => mask !== WHOLE_INTERVAL && mask & bit).map(([unit]) => unit);
  const fields = units.length > 1 ? `${units[0]} to ${units.at(-1)}` : units[0];
  return typeName({ name, modifiers: modifiers.slice(1), isArray, fields });
}
