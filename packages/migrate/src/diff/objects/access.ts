import { type Column, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { append, byName } from '../collections.js';
import { columnKey, ownerKey } from '../keys.js';
import type { Access, Plan } from '../object-kind.js';
import { nameList } from '../sql-text.js';
import {
  aclOf,
  addOwner,
  isGrant,
  type PrivilegeChange,
  privilegeChanges,
  privilegeSql,
  startingPrivileges,
} from './grants.js';

/** Sets an object's owner, privileges and comments. Without `before`, the plan has just made the object. */
export function accessActions(key: Key, before: Access | undefined, after: Access, plan: Plan): DiffAction[] {
  const creator = plan.from.graph.migrationRole;
  const oldOwner = before ? before.owner : creator;
  const changes = tablePrivileges(before, after, oldOwner, plan);
  const oldColumns = byName(before?.columns?.list ?? []);
  const columns = (after.columns?.list ?? []).map((column) => {
    const needs = [columnKey(after.columns?.id ?? '', column.name)];
    return { column, needs, old: needs.some(plan.isNew) ? undefined : oldColumns.get(column.name) };
  });
  return [
    ...ownerActions(key, oldOwner, after),
    ...changes.map((change) => privilegeAction(change, after.privileges?.target ?? '')),
    ...columnPrivileges(columns, changes, after.privileges?.target ?? ''),
    ...commentActions(after.target, before?.comment, after.comment),
    ...columns.flatMap(({ column, old, needs }) =>
      commentActions(`COLUMN ${after.columns?.relation}.${quoteIdent(column.name)}`, old?.comment, column.comment, {
        needs,
      }),
    ),
  ];
}

function ownerActions(key: Key, oldOwner: string | undefined, { owner, ownerFollows, target }: Access): DiffAction[] {
  if (ownerFollows) return [{ needs: [ownerKey(ownerFollows)] }];
  if (owner === undefined || owner === oldOwner) return [];
  const order = { provides: [ownerKey(key)], removes: [ownerKey(key)] };
  return [sqlAction('changeOwner', `ALTER ${target} OWNER TO ${quoteIdent(owner)}`, order)];
}

function tablePrivileges(
  before: Access | undefined,
  after: Access,
  oldOwner: string | undefined,
  plan: Plan,
): PrivilegeChange[] {
  if (!after.privileges) return [];
  const start = before?.privileges ?? startingPrivileges(after.privileges, plan);
  const [held, wanted] = [aclOf(start.grants), aclOf(after.privileges.grants)];
  // The old owner's entry passes to the new owner, and merges with what that role was granted.
  if (oldOwner !== undefined) held.delete(oldOwner);
  const owner = after.owner ?? oldOwner;
  if (owner !== undefined) {
    const revoked = start.ownerRevoked?.filter((name) => !held.get(owner)?.has(name));
    addOwner(held, wanted, owner, revoked, after.privileges.ownerRevoked);
  }
  return privilegeChanges(held, wanted);
}

const privilegeAction = (change: PrivilegeChange, target: string, columns?: string, order?: DiffAction): DiffAction =>
  sqlAction(isGrant(change) ? 'grant' : 'revoke', privilegeSql(change, target, columns), order);

interface ColumnPair {
  column: Column;
  old: Column | undefined;
  needs: Key[];
}

/** A revoke on the table takes the same privilege from every column, so these come after it. */
function columnPrivileges(
  columns: readonly ColumnPair[],
  onTable: readonly PrivilegeChange[],
  target: string,
): DiffAction[] {
  const groups = new Map<string, (ColumnPair & { change: PrivilegeChange })[]>();
  for (const pair of columns) {
    if (!pair.old?.grants && !pair.column.grants) continue;
    const held = aclOf(pair.old?.grants);
    for (const { action, roles, privileges } of onTable.filter((change) => !isGrant(change))) {
      for (const has of roles.map((role) => held.get(role))) {
        for (const name of privileges.filter((privilege) => has?.has(privilege))) {
          if (action === 'revoke') has?.delete(name);
          else has?.set(name, false);
        }
      }
    }
    for (const change of privilegeChanges(held, aclOf(pair.column.grants))) {
      append(groups, JSON.stringify(change), { ...pair, change });
    }
  }
  return [...groups.values()].flatMap((group) => {
    const [names, needs] = [nameList(group.map(({ column }) => column.name)), group.flatMap((pair) => pair.needs)];
    return group.slice(0, 1).map(({ change }) => privilegeAction(change, target, names, { needs }));
  });
}

function commentActions(
  target: string,
  before: string | undefined,
  after: string | undefined,
  order?: DiffAction,
): DiffAction[] {
  if (before === after) return [];
  return [sqlAction('comment', `COMMENT ON ${target} IS ${after === undefined ? 'NULL' : quoteLiteral(after)}`, order)];
}

interface Owned extends Pick<NonNullable<Access['privileges']>, 'grants' | 'ownerRevoked'> {
  schema: string;
  owner?: string | undefined;
  comment?: string | undefined;
}

/** The access of an object in a schema. `keyword` is what ALTER calls it, and `grantKeyword` what GRANT does. */
export function ownedAccess(
  { schema, owner, comment, grants, ownerRevoked }: Owned,
  name: string,
  keyword: string,
  grantKeyword: 'TABLE' | 'SEQUENCE' | 'FUNCTION' | 'PROCEDURE' | 'TYPE',
): Access {
  const on = (
    { TABLE: 'tables', SEQUENCE: 'sequences', FUNCTION: 'functions', PROCEDURE: 'functions', TYPE: 'types' } as const
  )[grantKeyword];
  return {
    target: `${keyword} ${name}`,
    owner,
    comment,
    privileges: { target: `${grantKeyword} ${name}`, on, schema, grants, ownerRevoked },
  };
}
