import { OP_KINDS } from '../operations/index.js';
import { familyKey, storedKey, tableKey } from './keys.js';
import type { Facts, Pair } from './object-kind.js';
import { accessSteps } from './objects/access.js';
import { createPlan, isSetApart, type Setting } from './plan.js';
import type { Key, Phase, PlacedStep, Step } from './step.js';

const EDGES = ['provides', 'needs', 'releases', 'removes', 'awaits'] as const;

function add(step: PlacedStep | undefined, edge: (typeof EDGES)[number], keys: readonly (Key | undefined)[]): void {
  if (!step) return;
  step[edge] ??= [];
  for (const key of keys) if (key !== undefined) step[edge].push(key);
}

/** The step after which an object exists or is gone, and the one at which it takes or lets go of its dependencies. */
interface Anchors {
  main: PlacedStep | undefined;
  bond: PlacedStep | undefined;
}

/** Asks each object for its steps, and ties them to the steps of the objects around it. */
export function placeSteps(setting: Setting): PlacedStep[] {
  const { pairs, fates, split } = setting;
  const plan = createPlan(setting);
  const placed: PlacedStep[] = [];
  const [made, dropped] = [new Map<Key, Anchors>(), new Map<Key, Anchors>()];

  function place({ key }: Pair, { id, table }: Facts, steps: Step[], phase: Phase, isFresh = false): PlacedStep[] {
    const makesWayFor = fates.causes.get(key);
    const subject = { objectId: id, ...(table && { table }), ...(makesWayFor && { makesWayFor }) };
    const isUnused = isFresh || (table !== undefined && plan.fateOf(tableKey(table)) === 'created');
    let previous: PlacedStep | undefined;
    return steps.map((step) => {
      const next: PlacedStep = { phase, ...step, owner: key, subject, lazy: phase === 'drop', previous };
      for (const edge of EDGES) next[edge] &&= [...next[edge]];
      if (step.kind) next.reasons = step.reasons ?? [isUnused ? 'CREATES_OBJECT' : OP_KINDS[step.kind]];
      if (next.reasons && makesWayFor) next.reasons = [...next.reasons, 'RECREATES_DEPENDANT'];
      if (table !== undefined && !step.removes?.includes(familyKey(table))) add(next, 'awaits', [familyKey(table)]);
      placed.push(next);
      previous = next;
      return next;
    });
  }

  const heldBy = ({ kind }: Pair, { dependsOn }: Facts): Key[] =>
    kind.holdsValues ? dependsOn.map((key) => (key.startsWith('type:') ? storedKey(key) : key)) : dependsOn;

  function drop(pair: Pair | undefined): Anchors | undefined {
    if (!pair?.before || !plan.isGone(pair.key)) return undefined;
    if (dropped.has(pair.key)) return dropped.get(pair.key);
    const { facts } = pair.before;
    let anchors = isSetApart(pair, facts, split) ? undefined : drop(pairs.get(facts.parent ?? ''));
    const held = heldBy(pair, facts).filter((key) => !anchors || key !== facts.parent);
    if (!anchors) {
      const steps = place(
        pair,
        facts,
        orNothing(pair.before.drop(plan)),
        pair.kind.dropsPromptly ? pair.kind.phase : 'drop',
      );
      anchors = {
        main: steps.find((step) => step.main) ?? steps[0],
        bond: steps.find((step) => step.unbinds) ?? steps.at(-1),
      };
    }
    add(anchors.main, 'removes', [facts.key, ...(facts.names ?? [])]);
    add(anchors.bond, 'releases', held);
    dropped.set(pair.key, anchors);
    return anchors;
  }

  function create(pair: Pair | undefined): Anchors | undefined {
    if (!pair?.after || !plan.isNew(pair.key)) return undefined;
    if (made.has(pair.key)) return made.get(pair.key);
    const { facts } = pair.after;
    let anchors = plan.isInline(pair.key) ? create(pairs.get(facts.parent ?? '')) : undefined;
    if (anchors) {
      add(place(pair, facts, pair.after.complete(plan), pair.kind.phase)[0], 'needs', [pair.key]);
    } else {
      const steps = place(pair, facts, orNothing(pair.after.create(plan)), pair.kind.phase);
      anchors = {
        main: steps.find((step) => step.main) ?? steps[0],
        bond: steps.find((step) => step.binds) ?? steps[0],
      };
    }
    add(anchors.main, 'provides', [facts.key, facts.mention, ...(facts.names ?? [])]);
    add(anchors.bond, 'needs', facts.dependsOn);
    made.set(pair.key, anchors);
    return anchors;
  }

  function alter(pair: Pair): void {
    if (!pair.both || !pair.before || !pair.after || plan.isNew(pair.key)) return;
    const { facts } = pair.after;
    for (const step of place(pair, facts, pair.both.alter(plan), pair.kind.phase)) {
      if (step.main) add(step, 'provides', [facts.key, facts.mention]);
      if (step.binds) add(step, 'needs', facts.dependsOn);
      if (step.unbinds) add(step, 'releases', heldBy(pair, pair.before.facts));
    }
  }

  function setAccess(pair: Pair): void {
    const wanted = pair.after?.access(plan);
    if (!pair.after || !wanted) return;
    const isNew = plan.isNew(pair.key);
    const steps = accessSteps(pair.key, isNew ? undefined : pair.before?.access(plan), wanted, plan);
    const phase = isNew ? pair.kind.phase : 'access';
    add(place(pair, pair.after.facts, steps, phase, plan.fateOf(pair.key) === 'created')[0], 'needs', [pair.key]);
  }

  for (const pair of pairs.values()) {
    drop(pair);
    create(pair);
    alter(pair);
    setAccess(pair);
  }
  return placed;
}

/** An object that comes or goes by itself still has its place in the order. */
const orNothing = (steps: Step[]): Step[] => (steps.length > 0 ? steps : [{}]);
