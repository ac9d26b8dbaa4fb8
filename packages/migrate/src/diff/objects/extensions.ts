import { type Extension, type Grant, type MemberPrivileges, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction, unsupported } from '../action.js';
import { schemaKey } from '../keys.js';
import { defineKind, replacedIf } from '../object-kind.js';
import { words } from '../sql-text.js';
import { aclOf, isGrant, privilegeChanges, privilegeSql } from './grants.js';

/** A version is asked for only where it was chosen: two servers' defaults are no difference. */
const isPinned = ({ version, defaultVersion }: Extension): boolean =>
  version !== undefined && version !== defaultVersion;

const mustReinstall = (before: Extension, after: Extension): boolean =>
  before.schema !== after.schema && (before.relocatable ?? after.relocatable) === false;

const holdsData = (before: Extension, after: Extension): boolean => before.hasTables ?? after.hasTables ?? true;

/** Removed when the extension moves, which changes the qualified names of its members. */
const memberNamesKey = ({ id }: Extension): Key => `member-names:${id}`;

export const extensions = defineKind<Extension>({
  phase: 'extension',
  list: ({ graph }) => graph.extensions,
  info: ({ id, schema, dependsOn }, side) => ({
    key: `extension:${id}`,
    id,
    dependsOn: [schemaKey(schema), ...side.keysOf(dependsOn)],
  }),
  access: ({ name, comment }) => ({ target: `EXTENSION ${quoteIdent(name)}`, comment }),
  compare: (before, after) => replacedIf(mustReinstall(before, after) && !holdsData(before, after)),
  react: (event, dependency) => replacedIf(event === 'removed' && dependency.startsWith('extension:')),
  create(extension) {
    const { name, schema, version = '' } = extension;
    const head = `CREATE EXTENSION IF NOT EXISTS ${quoteIdent(name)} WITH SCHEMA ${quoteIdent(schema)}`;
    return [sqlAction('createExtension', words(head, isPinned(extension) && `VERSION ${quoteLiteral(version)}`))];
  },
  alter(before, after) {
    const actions: DiffAction[] = [];
    const change = (action: string, rest: DiffAction = {}): void => {
      const order = { main: true, binds: true, unbinds: true, ...rest };
      actions.push(sqlAction('alterExtension', `ALTER EXTENSION ${quoteIdent(after.name)} ${action}`, order));
    };
    if (mustReinstall(before, after))
      return [
        unsupported('this extension cannot change schema, and reinstalling it would lose the rows of its tables'),
      ];
    if (before.schema !== after.schema)
      change(`SET SCHEMA ${quoteIdent(after.schema)}`, { removes: [memberNamesKey(after)] });
    if (after.version && before.version && before.version !== after.version && (isPinned(before) || isPinned(after))) {
      if (after.version.localeCompare(before.version, 'en', { numeric: true }) < 0)
        return [unsupported(`an extension cannot go back from version ${before.version} to ${after.version}`)];
      change(`UPDATE TO ${quoteLiteral(after.version)}`, {
        irreversible: 'few extensions can go back to an older version',
      });
    }
    return actions;
  },
  drop: ({ name, hasTables = true }) => [
    sqlAction('dropExtension', `DROP EXTENSION ${quoteIdent(name)}`, {
      phase: 'dropData',
      ...(hasTables
        ? { irreversible: "any data in the extension's own tables is lost" }
        : { reasons: ['DROPS_OBJECT'] }),
    }),
  ],
});

const regrant = (target: string, held: Grant[], wanted: Grant[], order?: DiffAction): DiffAction[] =>
  privilegeChanges(aclOf(held), aclOf(wanted)).map((change) =>
    sqlAction(isGrant(change) ? 'grant' : 'revoke', privilegeSql(change, target), order),
  );

/** Grants and revokes that were made on an extension's functions, tables and types after it was installed. */
export const extensionMemberPrivileges = defineKind<MemberPrivileges & { extension: Extension }>({
  phase: 'access',
  dropsPromptly: true,
  list: ({ graph }) =>
    graph.extensions.flatMap((extension) =>
      (extension.memberPrivileges ?? []).map((member) => ({ ...member, extension })),
    ),
  info: ({ extension: { id }, target }) => ({
    key: `member-privileges:${id} ${target}`,
    id,
    parent: `extension:${id}`,
    dependsOn: [`extension:${id}`],
  }),
  create: ({ target, initial, grants }) => regrant(target, initial, grants),
  alter: (before, after) => regrant(after.target, before.grants, after.grants),
  drop: ({ extension, target, initial, grants }) =>
    regrant(target, grants, initial, { releases: [memberNamesKey(extension)] }),
});
