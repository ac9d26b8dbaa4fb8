import { qualifiedName, quoteLiteral } from '@sbtools/schema';
import type { ObjectRef } from '@sbtools/sql/changes';
import { defineRule, type Rule } from '../../define-rule.js';
import { findObject, outsideObjectId, writtenName } from '../change-parts.js';
import { changeColumnAdvice, takesOverName } from '../column-change.js';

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
        (!type || isOld(type)) && {
          objectId: type?.id ?? catalog.idFor(change.type),
          variant: change.label,
          message: `Clients that still send or expect ${quoteLiteral(change.label)} will fail.`,
          fix: `alter type ${type ? qualifiedName(type) : writtenName(change.type)} add value ${quoteLiteral(change.to)};`,
        }
      );
    }
    const { object } = change;
    if (object.type === 'sequence' || object.type === 'extension') return undefined;
    const found = findObject(object, catalog);
    const objectId = found ? isOld(found) && found.id : outsideObjectId(object, catalog);
    if (!objectId) return undefined;
    const holder = object.type === 'column' && catalog.table(object.table);
    if (holder && takesOverName(holder, object.name, change.to, catalog)) return undefined;
    const table = object.type === 'table' ? catalog.table(object) : undefined;
    const moved = table && qualifiedName({ ...table, [change.kind === 'rename' ? 'name' : 'schema']: change.to });
    const fix = table
      ? `-- After it, keep the old name working until clients have moved:\ncreate view ${qualifiedName(table)} with (security_invoker = true) as select * from ${moved};`
      : '-- Add the new name beside the old, and remove the old in a later release.';
    return {
      objectId,
      message: `Running clients that use the name ${objectId} will fail.`,
      fix: holder ? changeColumnAdvice(holder, object.name, { to: change.to }) : fix,
      loss: object,
    };
  },
  isResolvedLater: (object: ObjectRef, later) =>
    object.type === 'column'
      ? (later.table(object.table)?.columns.some(({ name }) => name === object.name) ?? false)
      : findObject(object, later) !== undefined,
});
