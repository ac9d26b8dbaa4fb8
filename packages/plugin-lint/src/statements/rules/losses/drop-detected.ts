import type { Catalog } from '@sbtools/sql/fold/index';
import { destroyedBy, findColumn, findObject } from '../../change-parts.js';
import { type ChangeRule, changeRule, type Report } from '../../rule.js';

export const dropDetected: ChangeRule = changeRule({
  code: 'DROP_DETECTED',
  severity: 'warning',
  category: 'data-loss',
  on: ['drop', 'alterTable'],
  check(subject) {
    const { change, catalog, isOld, step } = subject;
    if (change.kind === 'alterTable') {
      const table = catalog.table(change.table);
      if (change.action !== 'dropColumn' || !table || !isOld(findColumn(table, change.column))) return undefined;
      const finalId = step.follow(table.id);
      const objectId = `${table.id}.${change.column}`;
      return {
        objectId,
        ...harmOf(objectId, destroyedBy(subject).length > 0, change.cascade),
        unless: (later) => later.table(finalId())?.columns.some(({ name }) => name === change.column) === true,
      };
    }
    const { object, cascade } = change;
    if (object.type === 'database')
      return { objectId: object.name, severity: 'error', ...harmOf(`the database ${object.name}`, true) };
    const found = findObject(object, catalog);
    // IF EXISTS finds nothing in the history for a table that was made by hand.
    const objectId = found?.id ?? (object.type === 'table' && change.ifExists ? catalog.idFor(object) : undefined);
    if (objectId === undefined || (found && !isOld(found))) return undefined;
    const holdsData =
      ['table', 'sequence'].includes(object.type) ||
      (cascade === true && ['schema', 'type', 'domain', 'extension'].includes(object.type));
    const { schema } = found ?? {};
    // A function that comes back with other arguments was replaced, which CREATE OR REPLACE cannot do.
    const isBack = (later: Catalog): boolean =>
      object.type === 'function'
        ? later.functions({ schema, name: object.name }).some((routine) => !isOld(routine) || routine.id === objectId)
        : findObject(object, later) !== undefined;
    return {
      objectId,
      ...harmOf(found ? objectId : `${objectId}, if it exists,`, holdsData, cascade),
      evenIfSkipped: !found,
      unless: isBack,
    };
  },
});

function harmOf(what: string, holdsData: boolean, cascade = false): Report {
  const reach = cascade ? ' CASCADE also drops whatever depends on it.' : '';
  const fix = '-- Once nothing uses it, say so above the statement:\n-- sbt-ignore DROP_DETECTED: reason';
  return holdsData
    ? { message: `This destroys ${what} with its data.${reach}`, fix }
    : { category: 'compatibility', message: `Clients that still use ${what} will fail.${reach}`, fix };
}
