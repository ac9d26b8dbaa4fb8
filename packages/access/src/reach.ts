import {
  type Policy,
  qualifiedName,
  quoteIdent,
  type Routine,
  routineSignature,
  type Table,
  tableIdOf,
  type View,
} from '@sbtools/schema';
import { COMMANDS, type Command } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk/wording';
import type { Audit } from './audit.js';
import { tenantColumnOf } from './column-names.js';
import type { Evaluator } from './evaluate/evaluator.js';
import { emptyLog, type Touch, topFrame } from './evaluate/frame.js';
import { openView } from './evaluate/sources.js';
import { isOpen, type Value } from './evaluate/value.js';
import { coversCommand } from './evaluate/world.js';

// Who can get at what: the questions that several rules ask, and the words that they answer in.

export const VERBS: Record<Command, string> = { select: 'read', insert: 'add', update: 'change', delete: 'delete' };

export const rolesOf = (callers: readonly Evaluator[]): string[] => [...new Set(callers.map(({ role }) => role))];

/** `anyone (anon)`, `any signed-in user`. */
export function whoIs(callers: readonly Evaluator[]): string {
  const anonymous = callers.find(({ caller }) => caller.isAnonymous);
  if (anonymous) return `Anyone, as ${anonymous.role},`;
  return rolesOf(callers).join() === 'authenticated'
    ? 'Any signed-in user'
    : `Any caller with the role ${listed(rolesOf(callers), 'or')}`;
}

export const verbsOf = (commands: readonly Command[]): string =>
  listed(COMMANDS.filter((command) => commands.includes(command)).map((command) => VERBS[command]));

export interface Grantees {
  callers: Evaluator[];
  commands: Command[];
  /** The grantees to revoke from, as SQL. */
  from: string;
}

interface Holding {
  caller: Evaluator;
  command: Command;
  via: string;
}

function holdingsOn(relation: Table | View, { callers, world }: Audit): Holding[] {
  const collect = (): Holding[] => {
    const held: Holding[] = [];
    for (const caller of callers) {
      for (const command of COMMANDS) {
        for (const via of caller.privileges.onRelation(relation, command)?.via ?? [])
          held.push({ caller, command, via });
      }
    }
    return held;
  };
  return world.memo.step(`holdings ${relation.id}`, collect).result ?? [];
}

/** The API roles that hold any of these commands on a relation. */
export function granteesOf(audit: Audit, relation: Table | View, commands: readonly Command[] = COMMANDS): Grantees {
  const held = holdingsOn(relation, audit).filter(({ command }) => commands.includes(command));
  return {
    callers: [...new Set(held.map(({ caller }) => caller))],
    commands: commands.filter((command) => held.some((each) => each.command === command)),
    from: [...new Set(held.map(({ via }) => quoteIdent(via)))].join(', '),
  };
}

export const revokeAll = (relation: Table | View, { from }: Grantees): string =>
  `revoke all on ${qualifiedName(relation)} from ${from};`;

/** Commands that are granted, and that no permissive policy covers for any role. */
export function gapsOf(audit: Audit, table: Table): Grantees {
  const policies = audit.world.policies(table.id).filter(({ permissive }) => permissive);
  return granteesOf(
    audit,
    table,
    COMMANDS.filter((command) => !policies.some((policy) => coversCommand(policy, command))),
  );
}

export interface Passage {
  caller: Evaluator;
  command: Command;
  truth: Value;
  /** Only a user with no rows or claims yet gets through. */
  needsNewUser?: boolean;
}

/** What a permissive policy gives each API role, for each command that the role holds. */
export function passagesOf(audit: Audit, policy: Policy): Passage[] {
  const found = audit.answers.recall(`passages ${policy.id}`, () => evaluatePassages(audit, policy));
  return found.map(({ role, command, truth, needsNewUser }) => ({
    caller: audit.callers[role] as Evaluator,
    command,
    truth,
    needsNewUser,
  }));
}

/** `role` is a place among the callers. */
function evaluatePassages({ world, callers }: Audit, policy: Policy): (Omit<Passage, 'caller'> & { role: number })[] {
  const table = world.table(tableIdOf(policy));
  world.dependOn(policy);
  if (!policy.permissive) return [];
  return callers.flatMap((caller, role) => {
    const { privileges } = caller;
    if (!policy.roles.some(privileges.isCoveredBy) || (table && !privileges.isSubjectTo(table))) return [];
    // A table that the history never creates is taken to have the platform's default grants.
    const commands = COMMANDS.filter(
      (command) =>
        coversCommand(policy, command) && (table ? privileges.onRelation(table, command) : world.serves(policy.schema)),
    );
    return commands.map((command) => {
      const truth = caller.throughPolicy(policy, command);
      if (isOpen(truth)) return { role, command, truth };
      const ofNewUser = caller.asNewUser()?.throughPolicy(policy, command);
      if (ofNewUser && isOpen(ofNewUser)) return { role, command, truth: ofNewUser, needsNewUser: true };
      const tenant = table && tenantColumnOf(table);
      const ofMember = tenant === undefined ? undefined : caller.asMember()?.throughPolicy(policy, command);
      const crosses = ofMember?.flaw?.kind === 'membership' && ofMember.flaw.column === tenant && isOpen(ofMember);
      return { role, command, truth: crosses ? ofMember : truth };
    });
  });
}

/** The passages that let a stranger through, and that no more exact rule explains. */
export const plainlyOpen = (audit: Audit, policy: Policy): Passage[] =>
  passagesOf(audit, policy).filter(({ truth }) => isOpen(truth) && !truth.flaw);

export const variantOf = (found: readonly Passage[]): string =>
  found.map(({ caller, command }) => `${caller.role}:${command}`).join();

export const policyOn = (policy: Policy): string =>
  `${quoteIdent(policy.name)} on ${qualifiedName({ schema: policy.schema, name: policy.table })}`;

/** What a role reaches through a view, beyond what it could reach directly. */
export function reachThrough(view: View, caller: Evaluator): { truth: Value; touches: Touch[] } {
  const frame = { ...topFrame(caller.role), log: emptyLog() };
  const { truth } = openView(view, view.name, frame, caller);
  return { truth, touches: caller.beyondOwnRights(frame.log.reads) };
}

/**
 * Whether it leads to a view or function in a schema that the role may not use. Names that were bound when it was made
 * need no such use, so the role gets there all the same, and no finding about that object says so.
 */
export const isBoundToHidden = ({ dependsOn = [] }: View | Routine, { privileges }: Evaluator): boolean =>
  dependsOn.some(
    ({ kind, id }) => (kind === 'view' || kind === 'function') && !privileges.usesSchema(id.slice(0, id.indexOf('.'))),
  );

/** Whether PostgREST can call it at all. */
export const isCallable = ({ kind, returns }: Routine): boolean =>
  kind === 'function' && returns !== 'trigger' && returns !== 'event_trigger';

export const executorsOf = ({ callers }: Audit, routine: Routine): Evaluator[] =>
  isCallable(routine) ? callers.filter(({ privileges }) => privileges.onFunction(routine)) : [];

/** A revoke from PUBLIC alone, or from the role alone, changes nothing. */
export function revokeExecute(routine: Routine, callers: readonly Evaluator[]): string {
  const grantees = new Set(callers.flatMap(({ privileges }) => privileges.onFunction(routine)?.via ?? []));
  return `revoke execute on function ${routineSignature(routine)} from ${[...grantees].map(quoteIdent).join(', ')};`;
}
