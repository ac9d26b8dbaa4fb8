import type { OtherObject } from '@sbtools/schema';
import { type DiffAction, sqlAction, unsupported } from '../action.js';
import { schemaKey } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';

/** Their definitions leave out credentials, which making them anew would lose. */
const HOLD_SECRETS = new Set(['SERVER', 'USER MAPPING', 'FOREIGN DATA WRAPPER']);

const keyOf = ({ id }: OtherObject): string => `other:${id}`;

function create(other: OtherObject, plan: Plan): DiffAction[] {
  const kind = other.kind.toLowerCase();
  if (other.definition === undefined) return [unsupported(`sbt cannot write the definition of a ${kind}`)];
  if (HOLD_SECRETS.has(other.kind) && plan.isGone(keyOf(other))) {
    return [unsupported(`making this ${kind} anew would lose its credentials; use ALTER ${other.kind}`)];
  }
  // An event trigger would fire on the rest of the plan.
  const rest: DiffAction = other.kind === 'EVENT TRIGGER' || other.kind === 'RULE' ? { phase: 'late' } : {};
  if (other.kind === 'USER MAPPING')
    rest.note = 'Passwords and keys are never read, so add them to this mapping yourself.';
  const statements = other.definition.split(/;\n(?=ALTER )/);
  return statements.map((sql, index) =>
    sqlAction('createObject', sql, { ...rest, main: index === statements.length - 1 }),
  );
}

/** Operators, casts, collations, rules, statistics and the like, which are compared by their definitions. */
export const others = defineKind<OtherObject>({
  phase: 'other',
  list: ({ graph }) => graph.others,
  info: (other, side) => ({
    key: keyOf(other),
    id: other.id,
    dependsOn: [...(other.schema === undefined ? [] : [schemaKey(other.schema)]), ...side.keysOf(other.dependsOn)],
  }),
  access: ({ kind, identity, comment }) => ({ target: `${kind} ${identity}`, comment }),
  compare: (before, after) =>
    replacedIf(before.definition !== after.definition || before.signature !== after.signature),
  create,
  drop: ({ kind, identity, definition }) =>
    definition === undefined
      ? [unsupported(`sbt does not drop a ${kind.toLowerCase()}, because it could not make it again`)]
      : [sqlAction('dropObject', `DROP ${kind} ${identity}`)],
});
