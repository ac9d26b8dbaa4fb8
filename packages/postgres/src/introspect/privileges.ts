import { type Grant, objectId, PUBLIC, sortedBy, unquoteIdent } from '@sbtools/schema';
import { type Catalog, type CatalogName, type Described, present } from './catalog.js';

const PRIVILEGES: Readonly<Record<string, string>> = {
  r: 'SELECT',
  w: 'UPDATE',
  a: 'INSERT',
  d: 'DELETE',
  D: 'TRUNCATE',
  x: 'REFERENCES',
  t: 'TRIGGER',
  m: 'MAINTAIN',
  X: 'EXECUTE',
  U: 'USAGE',
  C: 'CREATE',
};

const ACL_ITEM = /^("(?:[^"]|"")*"|[^=]*)=([^/]*)\//;

/** Reads `aclitem` texts, such as `anon=r*w/postgres`. What one role holds from several grantors is merged. */
export function parseAcl(items: readonly string[] | null): Grant[] {
  const lettersByGrantee = new Map<string, string>();
  for (const item of items ?? []) {
    const [, role = '', letters = ''] = ACL_ITEM.exec(item) ?? [];
    const grantee = role.startsWith('"') ? unquoteIdent(role) : role || PUBLIC;
    lettersByGrantee.set(grantee, (lettersByGrantee.get(grantee) ?? '') + letters);
  }
  const named = (letters: string[] | null): string[] =>
    [...new Set(letters)].map((letter) => PRIVILEGES[letter] ?? letter).sort();
  const grants = [...lettersByGrantee].map(([grantee, letters]) => ({
    grantee,
    privileges: named(letters.match(/\w/g)),
    ...present({ grantable: named(letters.match(/\w(?=\*)/g)) }),
  }));
  return sortedBy(grants, (grant) => grant.grantee);
}

export interface AccessRow {
  owner: string;
  acl: string[] | null;
  /** What the ACL stands for while it is null. */
  builtInAcl: string[];
}

/** The select list of an `AccessRow`. `kind` is the letter that `acldefault` knows the object by. */
export const accessColumns = (owner: string, acl: string, kind: string): string =>
  `pg_get_userbyid(${owner}) as owner, ${acl}::text[] as acl, acldefault(${kind}, ${owner})::text[] as "builtInAcl"`;

type Access = { grants: Grant[]; ownerRevoked?: string[] };

function parseAccess({ owner, acl, builtInAcl }: AccessRow): Access {
  const builtIn = parseAcl(builtInAcl);
  const held = acl ? parseAcl(acl) : builtIn;
  const ofOwner = (grants: Grant[]): string[] => grants.find((grant) => grant.grantee === owner)?.privileges ?? [];
  return {
    grants: held.filter((grant) => grant.grantee !== owner),
    ...present({ ownerRevoked: ofOwner(builtIn).filter((privilege) => !ofOwner(held).includes(privilege)) }),
  };
}

const accessByAcl = new Map<string, string>();

/** Most objects of a schema have the same few ACLs. They are kept as JSON, so that no two objects share a list. */
export function accessOf(row: AccessRow): Access {
  const key = `${row.acl}\0${row.builtInAcl}`;
  const access = accessByAcl.get(key) ?? JSON.stringify(parseAccess(row));
  accessByAcl.set(key, access);
  return JSON.parse(access);
}

export interface OwnedRow extends AccessRow {
  oid: number;
  schema: string;
  name: string;
}

export interface Owned extends Described {
  id: string;
  schema: string;
  name: string;
  owner: string;
  grants: Grant[];
  ownerRevoked?: string[];
}

export function ownedObject(catalog: Catalog, from: CatalogName, row: OwnedRow): Owned {
  const { schema, name, owner } = row;
  return { id: objectId(schema, name), schema, name, owner, ...accessOf(row), ...catalog.describe(from, row.oid) };
}
