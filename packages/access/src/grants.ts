import {
  type Policy,
  qualifiedName,
  quoteIdent,
  type Routine,
  routineSignature,
  type Table,
  type View,
} from '@sbtools/schema';
import { COMMANDS, type Command } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk/wording';
import type { Audit } from './audit.js';
import { VERBS } from './questions/wording.js';
import { coversCommand } from './schema-index.js';
import { isCallable } from './search/entry-points.js';
import type { Caller } from './stranger.js';

// Which API roles hold which privileges, and the words and SQL that findings use for them.

export const rolesOf = (callers: readonly Caller[]): string[] => [...new Set(callers.map(({ role }) => role))];

/** `anyone (anon)`, `any signed-in user`. */
export function whoIs(callers: readonly Caller[]): string {
  const anonymous = callers.find(({ isAnonymous }) => isAnonymous);
  if (anonymous) return `Anyone, as ${anonymous.role},`;
  return rolesOf(callers).join() === 'authenticated'
    ? 'Any signed-in user'
    : `Any caller with the role ${listed(rolesOf(callers), 'or')}`;
}

export const verbsOf = (commands: readonly Command[]): string =>
  listed(COMMANDS.filter((command) => commands.includes(command)).map((command) => VERBS[command]));

export interface Grantees {
  callers: Caller[];
  commands: Command[];
  /** The grantees to revoke from, as SQL. */
  from: string;
}

interface Holding {
  caller: Caller;
  command: Command;
  via: string;
}

const holdings = new WeakMap<Audit, Map<string, Holding[]>>();

function holdingsOn(relation: Table | View, audit: Audit): Holding[] {
  const known = holdings.get(audit) ?? new Map<string, Holding[]>();
  const held =
    known.get(relation.id) ??
    audit.callers.flatMap((caller) =>
      COMMANDS.flatMap((command) =>
        (caller.privileges.onRelation(relation, command)?.via ?? []).map((via) => ({ caller, command, via })),
      ),
    );
  holdings.set(audit, known.set(relation.id, held));
  return held;
}

/** The callers that some of these findings are about. */
export const callersOf = ({ callers }: Audit, found: readonly { role: string }[]): Caller[] =>
  callers.filter(({ role }) => found.some((each) => each.role === role));

export const variantOf = (found: readonly { role: string; command: Command }[]): string =>
  [...new Set(found.map(({ role, command }) => `${role}:${command}`))].join();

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
  const policies = audit.index.policies(table.id).filter(({ permissive }) => permissive);
  return granteesOf(
    audit,
    table,
    COMMANDS.filter((command) => !policies.some((policy) => coversCommand(policy, command))),
  );
}

export const policyOn = (policy: Policy): string =>
  `${quoteIdent(policy.name)} on ${qualifiedName({ schema: policy.schema, name: policy.table })}`;

export const executorsOf = ({ callers }: Audit, routine: Routine): Caller[] =>
  isCallable(routine) ? callers.filter(({ privileges }) => privileges.onFunction(routine)) : [];

/** A revoke from PUBLIC alone, or from the role alone, changes nothing. */
export function revokeExecute(routine: Routine, callers: readonly Caller[]): string {
  const grantees = new Set(callers.flatMap(({ privileges }) => privileges.onFunction(routine)?.via ?? []));
  return `revoke execute on function ${routineSignature(routine)} from ${[...grantees].map(quoteIdent).join(', ')};`;
}
