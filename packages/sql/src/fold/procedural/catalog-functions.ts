import { type Argument, inputArguments, PUBLIC, quoteIdent, type Routine } from '@sbtools/schema';
import { inheritedRoles } from '../objects/roles.js';
import type { FoldState } from '../state/fold-state.js';
import { formatType, lookUpOid } from './oids.js';
import { isUnknown, Oid, textOf, UNKNOWN, type Value } from './values.js';

function argumentList(state: FoldState, args: readonly Argument[]): string {
  const spelled = ({ mode, name, type }: Argument): string =>
    [mode !== 'in' && mode.toUpperCase(), name && quoteIdent(name), formatType(state, type)].filter(Boolean).join(' ');
  return args
    .filter(({ mode }) => mode !== 'table')
    .map(spelled)
    .join(', ');
}

const ON_ROUTINE = new Map<string, (state: FoldState, routine: Routine) => Value>([
  ['pg_get_function_identity_arguments', (state, { args }) => argumentList(state, args)],
  [
    'pg_get_function_arguments',
    (state, { args }) => (args.some((each) => each.default) ? UNKNOWN : argumentList(state, args)),
  ],
  [
    'oidvectortypes',
    (state, { args }) =>
      inputArguments(args)
        .map(({ type }) => formatType(state, type))
        .join(', '),
  ],
  ['pg_get_function_result', (state, { returns, returnsSet }) => (returnsSet ? UNKNOWN : formatType(state, returns))],
]);

function hasPrivilege(state: FoldState, on: string, args: readonly Value[]): Value {
  const { catalog, migrationRole, store } = state;
  const [role, object = null, privilege = null] = args.length > 2 ? args : [catalog.currentRole, ...args];
  if (role === migrationRole) return true;
  const regType = on === 'function' ? 'regprocedure' : on === 'schema' ? 'regnamespace' : 'regclass';
  const oid = typeof object === 'string' ? lookUpOid(state, regType, object) : object;
  if (typeof role !== 'string' || !(oid instanceof Oid)) return UNKNOWN;
  const held = on === 'function' || on === 'schema' ? store.get(on, oid.id) : catalog.relation(oid.id)?.object;
  const roles = [role, PUBLIC, ...inheritedRoles(state, role)];
  const wanted = textOf(privilege)
    .toUpperCase()
    .split(/\s*,\s*/);
  if (!held || roles.includes(held.owner ?? '')) return held ? true : UNKNOWN;
  return held.grants.some(
    ({ grantee, privileges }) => roles.includes(grantee) && wanted.some((each) => privileges.includes(each)),
  );
}

function currentSetting({ catalog, version }: FoldState, name: string): Value {
  if (name === 'server_version_num') return String(version * 10_000);
  return name === 'search_path' ? catalog.searchPathText : (catalog.setting(name) ?? UNKNOWN);
}

/** The result of one of PostgreSQL's functions that look at the catalog or the session, if it is known here. */
export function callCatalogFunction(state: FoldState, name: string, args: readonly Value[]): Value | undefined {
  const { catalog } = state;
  const [first = null] = args;
  if (name === 'current_user') return catalog.currentRole;
  if (name === 'session_user') return catalog.sessionRole;
  if (name === 'current_schema') return catalog.creationSchema ?? null;
  if (args.length === 0 || isUnknown(first)) return undefined;
  if (name.startsWith('to_reg'))
    return first === null ? null : lookUpOid(state, name.slice('to_'.length), textOf(first));
  if (name === 'current_setting') return currentSetting(state, textOf(first).toLowerCase());
  const privilegeOn = /^has_(table|schema|function|sequence)_privilege$/.exec(name)?.[1];
  if (privilegeOn) return hasPrivilege(state, privilegeOn, args);
  if (!(first instanceof Oid)) return undefined;
  if (name === 'pg_get_userbyid') return first.id;
  if (name === 'pg_get_constraintdef' && first.of === 'constraint') return first.text;
  if (name === 'pg_get_indexdef' && args.length === 1) return catalog.index(first.id)?.index?.definition;
  if (name === 'pg_get_viewdef') return catalog.view(first.id)?.definition;
  if (name === 'format_type') return typeof args[1] === 'string' ? args[1] : first.text;
  if (/^pg_\w+_is_visible$/.test(name)) return catalog.searchPath.some((schema) => first.id.startsWith(`${schema}.`));
  const routine = catalog.function(first.id);
  return routine && ON_ROUTINE.get(name)?.(state, routine);
}
