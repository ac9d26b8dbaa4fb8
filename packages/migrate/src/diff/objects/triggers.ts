import { qualifiedName, quoteIdent, type Trigger, tableIdOf } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { boundsKey, linkKey, rowsKey } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';

const FIRING = { disabled: 'DISABLE', replica: 'ENABLE REPLICA', always: 'ENABLE ALWAYS' } as const;

const tableOf = ({ schema, table }: Trigger): string => qualifiedName({ schema, name: table });
const nameOf = (trigger: Trigger): string => `${quoteIdent(trigger.name)} ON ${tableOf(trigger)}`;
const keyOf = ({ id, inherited }: Trigger): Key => `${inherited ? 'trigger-copy' : 'trigger'}:${id}`;

function setFiring(before: Trigger['firing'], after: Trigger, order: DiffAction = {}): DiffAction[] {
  if (before === after.firing) return [];
  const action = `${after.firing ? FIRING[after.firing] : 'ENABLE'} TRIGGER ${quoteIdent(after.name)}`;
  return [sqlAction('alterTrigger', `ALTER TABLE ${tableOf(after)} ${action}`, { main: true, ...order })];
}

/** A partition's copy comes and goes with the parent's trigger, and takes over each change in how that fires. */
function copyActions(before: Trigger | undefined, after: Trigger, plan: Plan): DiffAction[] {
  const table = tableIdOf(after);
  const parent = plan.to.tables.get(table)?.partitionOf?.table ?? '';
  const [oldSource, source] = [plan.from, plan.to].map((side) => side.triggers.get(`${parent}.${after.name}`));
  if (!source) return [];
  const needs = [keyOf(source), linkKey(table, parent)];
  const isFollowing = !before || needs.some(plan.isNew) || oldSource?.firing !== source.firing;
  return setFiring(isFollowing ? source.firing : before.firing, after, { needs });
}

export const triggers = defineKind<Trigger>({
  phase: 'trigger',
  dropsPromptly: true,
  separable: true,
  list: ({ graph }) => graph.triggers,
  info(trigger, side) {
    const table = tableIdOf(trigger);
    const parent = side.relationKey(table);
    const place = { key: keyOf(trigger), id: trigger.id, table, parent, names: [`trigger-name:${trigger.id}`] };
    return trigger.inherited
      ? { ...place, names: [], dependsOn: [parent] }
      : { ...place, dependsOn: [parent, ...side.keysOf(trigger.dependsOn)] };
  },
  access: (trigger) => ({ target: `TRIGGER ${nameOf(trigger)}`, comment: trigger.comment }),
  compare: (before, after) => replacedIf(!after.inherited && before.definition !== after.definition),
  create(trigger, plan) {
    if (trigger.inherited) return copyActions(undefined, trigger, plan);
    const table = plan.to.tables.get(tableIdOf(trigger));
    const hierarchy = table ? plan.to.withDescendants(table) : [];
    // A partition's own trigger of the same name must be gone before it gets its copy.
    const awaits = hierarchy.map(({ id }) => `trigger-name:${id}.${trigger.name}`);
    const needs = hierarchy.flatMap(({ id }) => [rowsKey(id), boundsKey(id)]);
    return [
      sqlAction('createTrigger', trigger.definition, { main: true, needs, awaits }),
      ...setFiring(undefined, trigger, { provides: [keyOf(trigger)] }),
    ];
  },
  alter: (before, after, plan) =>
    after.inherited ? copyActions(before, after, plan) : setFiring(before.firing, after),
  drop: (trigger) => (trigger.inherited ? [] : [sqlAction('dropTrigger', `DROP TRIGGER ${nameOf(trigger)}`)]),
});
