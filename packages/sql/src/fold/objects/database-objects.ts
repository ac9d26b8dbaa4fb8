import { extensionId } from '@sbtools/schema';
import type { ChangeOf } from '../../changes/model/index.js';
import type { FoldState } from '../state/fold-state.js';
import { SCHEMA_OF_EXTENSION } from '../state/known-types.js';
import { newAcl } from './acl.js';
import { otherId } from './locate.js';
import { requireRelation, requireSchema } from './require.js';

export function createSchema(state: FoldState, { name, owner, ifNotExists }: ChangeOf<'createSchema'>): undefined {
  const existing = state.catalog.schema(name);
  if (existing && (existing.origin || !existing.uncertain)) {
    return ifNotExists
      ? state.skip()
      : state.problems.duplicate('schema', name, existing, 'Use CREATE SCHEMA IF NOT EXISTS.');
  }
  if (!ifNotExists) state.problems.createdLate(name);
  state.create('schema', {
    id: name,
    name,
    ...newAcl(state, 'schemas', undefined, state.role(owner ?? 'current_user')),
  });
}

export function createExtension(
  state: FoldState,
  { name, schema: named, version, ifNotExists }: ChangeOf<'createExtension'>,
): undefined {
  const existing = state.catalog.extension(name);
  if (name === 'plpgsql' || (existing && ifNotExists)) return state.skip();
  if (existing) return state.problems.duplicate('extension', name, existing, 'Use CREATE EXTENSION IF NOT EXISTS.');
  const schema = SCHEMA_OF_EXTENSION.get(name) ?? named ?? state.catalog.creationSchema ?? 'public';
  if (schema === named) requireSchema(state, schema);
  state.create('extension', { id: extensionId(name), name, schema, version });
}

export function updateExtension(state: FoldState, { name, version }: ChangeOf<'updateExtension'>): undefined {
  const extension = state.catalog.extension(name);
  if (extension) state.change('extension', extension, { version });
}

export function createOther(state: FoldState, change: ChangeOf<'createOther'>): undefined {
  const { objectKind: kind, identity, definition, onEvent, tags } = change;
  const table = change.table && requireRelation(state, change.table);
  const functions = change.uses?.calls?.flatMap((call) => state.catalog.functions(call).slice(0, 1)) ?? [];
  const dependsOn = [
    ...(table ? [{ kind: table.kind, id: table.object.id }] : []),
    ...functions.map(({ id }) => ({ kind: 'function' as const, id })),
  ];
  const id = otherId(kind, identity);
  state.create('other', { id, kind, identity, definition, dependsOn: dependsOn.length > 0 ? dependsOn : undefined });
  if (onEvent === 'ddl_command_end') state.memory.eventTriggers.set(id, tags);
}
