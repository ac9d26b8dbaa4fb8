import { qualifiedName, quoteLiteral } from '@sbtools/schema';
import type { ObjectRef } from '@sbtools/sql/changes';
import { defineRule, type Rule } from '../../define-rule.js';
import { findObject } from '../change-parts.js';

export const objectRenamed: Rule = defineRule({
  code: 'OBJECT_RENAMED',
  severity: 'warning',
  category: 'compatibility',
  target: 'statement',
  on: ['rename', 'setSchema', 'renameEnumLabel'],
  check({ change, catalog, isOld }) {
    if (change.kind === 'renameEnumLabel') {
      const type = catalog.type(change.type);
      return (
        type &&
        isOld(type) && {
          objectId: type.id,
          variant: change.label,
          message: `Clients that still send or expect ${quoteLiteral(change.label)} will fail.`,
          fix: `alter type ${qualifiedName(type)} add value ${quoteLiteral(change.to)};`,
        }
      );
    }
    const { object } = change;
    const found = object.type === 'sequence' || object.type === 'extension' ? undefined : findObject(object, catalog);
    if (!found || !isOld(found)) return undefined;
    const table = object.type === 'table' ? catalog.table(object) : undefined;
    const moved = table && qualifiedName({ ...table, [change.kind === 'rename' ? 'name' : 'schema']: change.to });
    const fix = table
      ? `-- After it, keep the old name working until clients have moved:\ncreate view ${qualifiedName(table)} with (security_invoker = true) as select * from ${moved};`
      : '-- Add the new name beside the old, and remove the old in a later release.';
    return {
      objectId: found.id,
      message: `Running clients that use the name ${found.id} will fail.`,
      fix,
      loss: object,
    };
  },
  isResolvedLater: (object: ObjectRef, later) => findObject(object, later) !== undefined,
});
