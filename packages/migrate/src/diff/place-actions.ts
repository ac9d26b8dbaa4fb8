import { OP_KINDS } from '../operations/index.js';
import type { DiffAction, Key, Phase, PlacedAction } from './action.js';
import { hierarchyKey, storedKey, tableKey } from './keys.js';
import type { ObjectInfo, Pair } from './object-kind.js';
import { accessActions } from './objects/access.js';
import { createPlan, needsOwnStatement, type PlanInputs } from './plan.js';

const EDGES = ['provides', 'needs', 'releases', 'removes', 'awaits'] as const;

function add(action: PlacedAction | undefined, edge: (typeof EDGES)[number], keys: readonly (Key | undefined)[]): void {
  if (!action) return;
  action[edge] ??= [];
  for (const key of keys) if (key !== undefined) action[edge].push(key);
}

/** The action after which an object exists or is gone, and the one that binds or releases its dependencies. */
interface Anchors {
  main: PlacedAction | undefined;
  binding: PlacedAction | undefined;
}

/** Asks each object for its actions, and adds the ordering edges between objects. */
export function placeActions(inputs: PlanInputs): PlacedAction[] {
  const { pairs, changes, split } = inputs;
  const plan = createPlan(inputs);
  const placed: PlacedAction[] = [];
  const [made, dropped] = [new Map<Key, Anchors>(), new Map<Key, Anchors>()];

  function place(
    { key }: Pair,
    { id, table }: ObjectInfo,
    actions: DiffAction[],
    phase: Phase,
    isFresh = false,
  ): PlacedAction[] {
    const makesWayFor = changes.causes.get(key);
    const subject = { objectId: id, ...(table && { table }), ...(makesWayFor && { makesWayFor }) };
    const isUnused = isFresh || (table !== undefined && plan.changeOf(tableKey(table)) === 'created');
    let previous: PlacedAction | undefined;
    return actions.map((action) => {
      const next: PlacedAction = {
        phase,
        ...action,
        owner: key,
        subject,
        lazy: action.lazy ?? phase === 'drop',
        previous,
      };
      for (const edge of EDGES) next[edge] &&= [...next[edge]];
      if (action.kind) next.reasons = action.reasons ?? [isUnused ? 'CREATES_OBJECT' : OP_KINDS[action.kind]];
      if (next.reasons && makesWayFor) next.reasons = [...next.reasons, 'RECREATES_DEPENDANT'];
      if (table !== undefined && !action.removes?.includes(hierarchyKey(table)))
        add(next, 'awaits', [hierarchyKey(table)]);
      placed.push(next);
      previous = next;
      return next;
    });
  }

  const heldBy = ({ kind }: Pair, { dependsOn }: ObjectInfo): Key[] =>
    kind.holdsValues ? dependsOn.map((key) => (key.startsWith('type:') ? storedKey(key) : key)) : dependsOn;

  function drop(pair: Pair | undefined): Anchors | undefined {
    if (!pair?.before || !plan.isGone(pair.key)) return undefined;
    if (dropped.has(pair.key)) return dropped.get(pair.key);
    const { info } = pair.before;
    let anchors = needsOwnStatement(pair, info, split) ? undefined : drop(pairs.get(info.parent ?? ''));
    const held = heldBy(pair, info).filter((key) => !anchors || key !== info.parent);
    if (!anchors) {
      const actions = place(
        pair,
        info,
        orPlaceholder(pair.before.drop(plan)),
        pair.kind.dropsPromptly ? pair.kind.phase : 'drop',
      );
      anchors = {
        main: actions.find((action) => action.main) ?? actions[0],
        binding: actions.find((action) => action.unbinds) ?? actions.at(-1),
      };
    }
    add(anchors.main, 'removes', [info.key, ...(info.names ?? [])]);
    add(anchors.binding, 'releases', held);
    dropped.set(pair.key, anchors);
    return anchors;
  }

  function create(pair: Pair | undefined): Anchors | undefined {
    if (!pair?.after || !plan.isNew(pair.key)) return undefined;
    if (made.has(pair.key)) return made.get(pair.key);
    const { info } = pair.after;
    let anchors = plan.isInline(pair.key) ? create(pairs.get(info.parent ?? '')) : undefined;
    if (anchors) {
      add(place(pair, info, pair.after.complete(plan), pair.kind.phase)[0], 'needs', [pair.key]);
    } else {
      const actions = place(pair, info, orPlaceholder(pair.after.create(plan)), pair.kind.phase);
      anchors = {
        main: actions.find((action) => action.main) ?? actions[0],
        binding: actions.find((action) => action.binds) ?? actions[0],
      };
    }
    add(anchors.main, 'provides', [info.key, info.mention, ...(info.names ?? [])]);
    add(anchors.binding, 'needs', info.dependsOn);
    made.set(pair.key, anchors);
    return anchors;
  }

  function alter(pair: Pair): void {
    if (!pair.both || !pair.before || !pair.after || plan.isNew(pair.key)) return;
    const { info } = pair.after;
    for (const action of place(pair, info, pair.both.alter(plan), pair.kind.phase)) {
      if (action.main) add(action, 'provides', [info.key, info.mention]);
      if (action.binds) add(action, 'needs', info.dependsOn);
      if (action.unbinds) add(action, 'releases', heldBy(pair, pair.before.info));
    }
  }

  function setAccess(pair: Pair): void {
    const wanted = pair.after?.access(plan);
    if (!pair.after || !wanted) return;
    const isNew = plan.isNew(pair.key);
    const actions = accessActions(pair.key, isNew ? undefined : pair.before?.access(plan), wanted, plan);
    const phase = isNew ? pair.kind.phase : 'access';
    add(place(pair, pair.after.info, actions, phase, plan.changeOf(pair.key) === 'created')[0], 'needs', [pair.key]);
  }

  for (const pair of pairs.values()) {
    drop(pair);
    create(pair);
    alter(pair);
    setAccess(pair);
  }
  return placed;
}

/** An object that PostgreSQL creates or drops implicitly still needs a position in the order. */
const orPlaceholder = (actions: DiffAction[]): DiffAction[] => (actions.length > 0 ? actions : [{}]);
