import type { ObjectRef } from '@sbtools/sql/changes';
import { tablesLosingAttribute } from '@sbtools/sql/effects';
import type { Catalog, Trail } from '@sbtools/sql/fold';
import { copyMadeBy } from '../../column-sync.js';
import { defineRule, type Rule } from '../../define-rule.js';
import { destroyedBy, findColumn, findObject, outsideObjectId } from '../change-parts.js';
import { isReplaced } from '../column-change.js';
import type { Report, Reports } from '../rule.js';

type Dropped = { table: Trail; column: string } | { object: ObjectRef; id: string; schema?: string; file: string };

export const dropDetected: Rule = defineRule({
  code: 'DROP_DETECTED',
  severity: 'warning',
  category: 'data-loss',
  target: 'statement',
  on: ['drop', 'alterTable'],
  check(subject): Reports<Dropped> {
    const { change, catalog, isOld, file, step } = subject;
    if (change.kind === 'alterTable') {
      const [holder] = tablesLosingAttribute(change, catalog).filter(isOld);
      if (holder && change.action === 'dropColumn') {
        const objectId = `${catalog.type(change.table)?.id}.${change.column}`;
        return { objectId, ...harmOf(`${objectId}, which ${holder.id} stores,`, true) };
      }
      const table = catalog.table(change.table);
      if (change.action !== 'dropColumn' || !table || !isOld(findColumn(table, change.column))) return undefined;
      if (!change.cascade && isReplaced(table, change.column, catalog)) return undefined;
      const objectId = `${table.id}.${change.column}`;
      return {
        objectId,
        ...harmOf(objectId, destroyedBy(subject).length > 0, change.cascade),
        loss: { table: catalog.trail(table.id), column: change.column },
      };
    }
    const { object, cascade } = change;
    if (object.type === 'database')
      return { objectId: object.name, severity: 'error', ...harmOf(`the database ${object.name}`, true) };
    const routine = object.type === 'function' && !cascade && catalog.function(object, object.args);
    // No client can call a trigger function, and without CASCADE no trigger uses it any more.
    if (routine && copyMadeBy(routine)) return undefined;
    const found = findObject(object, catalog);
    // A guarded drop of what no migration makes is mostly tidying up, unless it can take rows with it.
    const isChecked = !change.ifExists || (object.type === 'schema' && cascade);
    const objectId = found?.id ?? (isChecked ? outsideObjectId(object, catalog) : undefined);
    const mayBeAbsent = change.ifExists && (!found || step.assumed.length > 0);
    if (objectId === undefined || (found && !isOld(found))) return undefined;
    const holdsData =
      ['table', 'sequence'].includes(object.type) ||
      (cascade === true && ['schema', 'type', 'domain', 'extension'].includes(object.type));
    return {
      objectId,
      ...harmOf(mayBeAbsent ? `${objectId}, if it exists,` : objectId, holdsData, cascade),
      evenIfSkipped: !found,
      loss: { object, id: objectId, schema: found?.schema, file: file.path },
    };
  },
  isResolvedLater: isRecreated,
});

function isRecreated(dropped: Dropped, later: Catalog): boolean {
  if ('table' in dropped)
    return later.table(later.currentId(dropped.table))?.columns.some(({ name }) => name === dropped.column) === true;
  const { object, id, schema, file } = dropped;
  if (object.type !== 'function') return findObject(object, later) !== undefined;
  // A function that comes back with other arguments was replaced, which CREATE OR REPLACE cannot do.
  return later
    .functions({ schema, name: object.name })
    .some((routine) => routine.origin?.file === file || routine.id === id);
}

function harmOf(what: string, holdsData: boolean, cascade = false): Report<never> {
  const reach = cascade ? ' CASCADE also drops whatever depends on it.' : '';
  const fix = '-- Once nothing uses it, say so above the statement:\n-- sbt-ignore DROP_DETECTED: reason';
  return holdsData
    ? { message: `This destroys ${what} with its data.${reach}`, fix }
    : { category: 'compatibility', message: `Clients that still use ${what} will fail.${reach}`, fix };
}
