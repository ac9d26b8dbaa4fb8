import type { Change, DataChange, Name } from '@sbtools/sql/changes';
import type { Catalog } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';
import { destroyedBy } from '../change-parts.js';
import type { Report } from '../rule.js';

const SERVICE_SCHEMAS = ['auth', 'storage', 'realtime'];
const SERVICE_HISTORY = /^(auth\.schema_migrations|storage\.migrations)$/;
const STORAGE_ROWS = /^storage\.(objects|buckets)$/;

/** The object that a change creates, or that it must own. Policies, and creating or dropping triggers, are exempt. */
function ownedObjectOf(change: Change): Name | undefined {
  if ('object' in change) {
    const { object, kind } = change;
    if (object.type === 'policy' || (object.type === 'trigger' && kind === 'drop')) return undefined;
    if (object.type === 'schema') return { schema: object.name, name: '' };
    return 'table' in object ? object.table : 'schema' in object ? object : undefined;
  }
  if ('table' in change) return change.table;
  if ('function' in change) return change.function;
  if ('view' in change) return change.view;
  return 'sequence' in change
    ? change.sequence
    : change.kind === 'createType' || change.kind === 'addEnumLabel'
      ? change.type
      : undefined;
}

function refusedWrite({ table, verb }: DataChange, catalog: Catalog): Report | undefined {
  const objectId = catalog.table(table)?.id ?? '';
  if (SERVICE_HISTORY.test(objectId))
    return {
      objectId,
      message: `${objectId} is a Supabase service's own history, and the hosted project refuses writes to it.`,
      fix: '-- Remove this statement.',
    };
  if (verb !== 'delete' || !STORAGE_ROWS.test(objectId) || catalog.setting('storage.allow_delete_query') === 'true')
    return undefined;
  return {
    objectId,
    message: `Supabase refuses to delete from ${objectId} in SQL, since the files would stay behind.`,
    fix: "-- Delete through the Storage API. If there are no files, put this first:\nset local storage.allow_delete_query = 'true';",
  };
}

export const platformTableChanged: Rule = defineRule({
  code: 'PLATFORM_TABLE_CHANGED',
  severity: 'warning',
  category: 'broken',
  target: 'statement',
  on: [
    ...([
      'createTable',
      'createIndex',
      'createView',
      'createSequence',
      'createType',
      'createFunction',
      'data',
    ] as const),
    ...(['alterTable', 'alterFunction', 'addEnumLabel', 'drop', 'rename', 'setSchema', 'setOwner', 'comment'] as const),
  ],
  check(subject) {
    const { change, catalog, settings, step } = subject;
    if (settings.profile !== 'supabase') return undefined;
    if (change.kind === 'data') return step.guarded ? undefined : refusedWrite(change, catalog);
    const name = ownedObjectOf(change);
    const schema = name && (name.schema ?? catalog.table(name)?.schema ?? catalog.idFor(name).split('.')[0]);
    if (!name || schema === undefined || !SERVICE_SCHEMAS.includes(schema)) return undefined;
    const objectId = name.name === '' ? schema : catalog.idFor({ schema, name: name.name });
    if (destroyedBy(subject).length > 0 && !catalog.table(name)?.origin)
      return {
        objectId,
        severity: 'error',
        category: 'data-loss',
        message: `Supabase's own services depend on ${objectId}. This would break them.`,
        fix: '-- Remove this statement.',
      };
    return (
      !step.guarded && {
        objectId,
        message: `Hosted Supabase lets migrations put policies and triggers in the ${schema} schema, and refuses this.`,
        fix:
          change.kind === 'alterTable' && change.action === 'setRls' && change.enabled
            ? '-- Remove this statement: row-level security is on there already.'
            : '-- Remove this statement, or keep the object in a schema of your own.',
      }
    );
  },
});
