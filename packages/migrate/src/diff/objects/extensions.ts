import { type Extension, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { type DiffAction, sqlAction, unsupported } from '../action.js';
import { schemaKey } from '../keys.js';
import { defineKind } from '../object-kind.js';
import { words } from '../sql-text.js';

/** A version is asked for only where it was chosen: two servers' defaults are no difference. */
const isPinned = ({ version, defaultVersion }: Extension): boolean =>
  version !== undefined && version !== defaultVersion;

export const extensions = defineKind<Extension>({
  phase: 'extension',
  list: ({ graph }) => graph.extensions,
  info: ({ id, schema, dependsOn }, side) => ({
    key: `extension:${id}`,
    id,
    dependsOn: [schemaKey(schema), ...side.keysOf(dependsOn)],
  }),
  access: ({ name, comment }) => ({ target: `EXTENSION ${quoteIdent(name)}`, comment }),
  react: () => 'kept',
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
    if (before.schema !== after.schema) change(`SET SCHEMA ${quoteIdent(after.schema)}`);
    if (after.version && before.version && before.version !== after.version && (isPinned(before) || isPinned(after))) {
      if (after.version.localeCompare(before.version, 'en', { numeric: true }) < 0)
        return [unsupported(`an extension cannot go back from version ${before.version} to ${after.version}`)];
      change(`UPDATE TO ${quoteLiteral(after.version)}`, {
        irreversible: 'few extensions can go back to an older version',
      });
    }
    return actions;
  },
  drop: ({ name }) => [
    sqlAction('dropExtension', `DROP EXTENSION ${quoteIdent(name)}`, {
      phase: 'dropData',
      irreversible: "any data in the extension's own tables is lost",
    }),
  ],
});
