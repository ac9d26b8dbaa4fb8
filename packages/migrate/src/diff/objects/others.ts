import { type OtherObject, PUBLIC } from '@sbtools/schema';
import { type DiffAction, sqlAction, unsupported } from '../action.js';
import { schemaKey } from '../keys.js';
import { type Access, defineKind, type Plan, replacedIf } from '../object-kind.js';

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

const FIRING = /;\n(ALTER (?:TABLE|EVENT TRIGGER) [^\n]*? )(DISABLE|ENABLE REPLICA|ENABLE ALWAYS)( RULE [^\n]*)?$/;

/** The definition of a rule or an event trigger ends in an ALTER unless it fires as usual. That part can change in place. */
function splitFiring({ definition }: OtherObject): [creation: string | undefined, firing?: RegExpExecArray] {
  const firing = FIRING.exec(definition ?? '');
  return firing ? [definition?.slice(0, firing.index), firing] : [definition];
}

function alter(before: OtherObject, after: OtherObject): DiffAction[] {
  const [[, old], [, wanted]] = [splitFiring(before), splitFiring(after)];
  const [, head, , tail = ''] = wanted ?? old ?? [];
  if (old?.[2] === wanted?.[2]) return [];
  return [sqlAction('alterTrigger', `${head}${wanted?.[2] ?? 'ENABLE'}${tail}`, { phase: 'late' })];
}

/** Owners and grants are known only from a detailed introspection. Unless both sides have them, they are not compared. */
function access({ id, kind, identity, comment, owner, privileges: grants }: OtherObject, { from, to }: Plan): Access {
  const target = `${kind} ${identity}`;
  if ([from, to].some(({ others }) => others.has(id) && others.get(id)?.owner === undefined))
    return { target, comment };
  const initial = kind === 'LANGUAGE' ? [{ grantee: PUBLIC, privileges: ['USAGE'] }] : [];
  const privileges = grants && { target: kind === 'SERVER' ? `FOREIGN ${target}` : target, initial, grants };
  return { target, comment, owner, ...(privileges && { privileges }) };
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
  access,
  compare: (before, after) =>
    replacedIf(splitFiring(before)[0] !== splitFiring(after)[0] || before.signature !== after.signature),
  create,
  alter,
  drop: ({ kind, identity, definition }) =>
    definition === undefined
      ? [unsupported(`sbt does not drop a ${kind.toLowerCase()}, because it could not make it again`)]
      : [sqlAction('dropObject', `DROP ${kind} ${identity}`)],
});
