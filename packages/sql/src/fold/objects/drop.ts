import { objectId, qualifiedName, quoteIdent } from '@sbtools/schema';
import type { ChangeOf, ObjectRef } from '../../changes/model/index.js';
import { idOfPart, type Part } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { dropParts } from './drop-parts.js';
import { find, locate } from './locate.js';
import { likelySchema } from './require.js';
import { dropRole } from './roles.js';

const RELATION_WORDS: Partial<Record<ObjectRef['type'], string>> = {
  table: 'table',
  view: 'view',
  materializedView: 'materialized view',
  sequence: 'sequence',
  index: 'index',
};

function wordFor({ holder, member }: Part): string {
  if (member) return 'index';
  return holder.kind === 'view' && holder.object.materialized ? 'materialized view' : holder.kind;
}

export function drop(state: FoldState, change: ChangeOf<'drop'>): undefined {
  const { object: ref, together = [] } = change;
  if (ref.type === 'role') return dropRole(state, ref.name);
  // An earlier object of the same statement may have taken this one with it.
  const isGone =
    together.length > 0 &&
    !find(state, ref) &&
    state.store.get('tombstone', objectId(likelySchema(state, ref), ref.name))?.at === state.here;
  const part = isGone ? undefined : locate(state, ref, change.ifExists);
  // Creating it again later does not show that it was missing here, since it may have been made by hand.
  for (const { objectId: id } of state.outcome.problems) state.memory.neverSeen.delete(id);
  if (!part) return;
  const wanted = RELATION_WORDS[ref.type];
  const id = idOfPart(part);
  if (wanted !== undefined && wanted !== wordFor(part) && part.holder.object.origin) {
    const message = `${id} is not a ${wanted} but a ${wordFor(part)}, so this statement fails.`.replaceAll(
      'a index',
      'an index',
    );
    return state.problems.invalid('wrong_object_type', id, message, `Use DROP ${wordFor(part).toUpperCase()}.`);
  }
  if (ref.type === 'index' && part.member?.list === 'constraints' && part.holder.kind === 'table') {
    state.problems.report('DEPENDENT_OBJECTS', {
      condition: 'dependent_objects_still_exist',
      objectId: id,
      message: `The index ${ref.name} belongs to a constraint of ${part.holder.object.id}, so dropping it fails.`,
      fix: `ALTER TABLE ${qualifiedName(part.holder.object)} DROP CONSTRAINT ${quoteIdent(ref.name)};`,
      certain: state.opaqueSql.isCertain(part.holder.object.id),
    });
  }
  dropParts(
    state,
    [part],
    change,
    together.flatMap((each) => find(state, each) ?? []),
  );
}
