import { type Routine, type Table, tableIdOf, type View } from '@sbtools/schema';
import { COMMANDS, type Command } from '@sbtools/schema/access';
import { type AccessCell, type AccessMatrixData, type AccessObject, listed } from '@sbtools/sdk';
import type { Audit } from '../audit.js';
import { ownerColumnOf } from '../column-names.js';
import { asksForCaller, deedsOf } from '../definers.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { is, isOpen, type Value } from '../evaluate/value.js';
import { isCallable, passagesOf, reachThrough, rolesOf } from '../reach.js';

type Judged = Pick<AccessCell, 'level' | 'reason' | 'reachesOthers'>;

const NO_PRIVILEGE: Judged = { level: 'none', reachesOthers: false, reason: 'The role holds no privilege for this.' };

function judge(truth: Value, caller: Evaluator): Judged {
  if (is(truth, true)) return { level: 'all', reachesOthers: true, reason: 'A policy holds for every row.' };
  if (isOpen(truth))
    return {
      level: 'conditional',
      reachesOthers: true,
      reason: 'A policy holds for some rows, whoever they belong to.',
    };
  const closed = (level: Judged['level'], reason: string): Judged => ({ level, reason, reachesOthers: false });
  if (truth.kind === 'unknown') return closed('conditional', 'A policy depends on something that sbt cannot work out.');
  if (!truth.tie || caller.caller.isAnonymous) return closed('none', 'No policy holds for this role.');
  return truth.tie === 'own'
    ? closed('own', "Only the caller's rows, or their tenant's.")
    : closed('conditional', 'Only for a caller with some standing, such as an admin or a member.');
}

function judgeTable(audit: Audit, table: Table, command: Command, caller: Evaluator): Judged {
  if (!caller.privileges.isSubjectTo(table))
    return { level: 'all', reachesOthers: true, reason: 'Row-level security does not apply.' };
  const policies = audit.world.policiesFor(table.id, caller.role, command).filter(({ permissive }) => permissive);
  const truth = caller.policyTruth(table, command);
  const slip = policies
    .flatMap((policy) => passagesOf(audit, policy))
    .find(
      (passage) =>
        passage.caller === caller &&
        passage.command === command &&
        (passage.needsNewUser || passage.truth.flaw?.kind === 'membership'),
    );
  if (slip && !isOpen(truth))
    return {
      level: 'conditional',
      reachesOthers: true,
      reason: `A policy holds for ${slip.needsNewUser ? 'a user who has only just signed up' : 'a member of any tenant'}.`,
    };
  const owner = command === 'insert' && isOpen(truth) ? ownerColumnOf(table) : undefined;
  if (owner !== undefined && !policies.some((policy) => caller.acceptsOthers(policy, table, owner)))
    return { level: 'conditional', reachesOthers: false, reason: `Not with someone else's ${owner}.` };
  return judge(truth, caller);
}

function judgeView(view: View, caller: Evaluator): Judged {
  if (view.materialized)
    return { level: 'all', reachesOthers: true, reason: 'A materialized view has no row-level security.' };
  const { truth, touches } = reachThrough(view, caller);
  if (touches.length === 0) return { ...judge(truth, caller), reason: 'It gives what its query gives this caller.' };
  return {
    level: 'all',
    reachesOthers: true,
    reason: `It reads ${listed(touches.map(({ table }) => table))} with its owner's rights.`,
  };
}

function relationCells(audit: Audit, relation: Table | View, caller: Evaluator): AccessCell[] {
  const { role, privileges, world } = caller;
  return ('definition' in relation ? (['select'] as const) : COMMANDS).map((command) => {
    const held = privileges.onRelation(relation, command);
    const judged = !held
      ? NO_PRIVILEGE
      : 'definition' in relation
        ? judgeView(relation, caller)
        : judgeTable(audit, relation, command, caller);
    return {
      role,
      command,
      ...judged,
      via: [],
      ...held,
      policies: world.policiesFor(relation.id, role, command).map(({ id }) => id),
    };
  });
}

function judgeRoutine(audit: Audit, routine: Routine, caller: Evaluator): Judged {
  if (routine.security === 'invoker')
    return {
      level: 'conditional',
      reachesOthers: false,
      reason: "It runs with the caller's rights, so policies apply.",
    };
  const tables = [...new Set(deedsOf(audit, routine, caller).touches.map(({ table }) => table))];
  if (tables.length > 0)
    return {
      level: 'all',
      reachesOthers: true,
      reason: `It reaches other people's rows of ${listed(tables)} with its owner's rights.`,
    };
  const reason = asksForCaller(audit, routine)
    ? "It runs with its owner's rights, and checks the caller."
    : "It runs with its owner's rights, and hands over no protected row.";
  return { level: 'conditional', reachesOthers: false, reason };
}

function routineCell(audit: Audit, routine: Routine, caller: Evaluator): AccessCell {
  const held = caller.privileges.onFunction(routine);
  return {
    role: caller.role,
    command: 'execute',
    ...(held ? judgeRoutine(audit, routine, caller) : NO_PRIVILEGE),
    via: held?.via ?? [],
    policies: [],
  };
}

/** Role by object by command, for all that is served or that an API role holds a privilege on. */
export function buildMatrix(audit: Audit): AccessMatrixData {
  const { graph, world, callers } = audit;
  const own = new Set(graph.tables.map(({ id }) => id));
  const platformTables = [...new Set(graph.policies.map(tableIdOf))].flatMap((id) =>
    own.has(id) ? [] : (world.table(id) ?? []),
  );
  const objectOf = (
    kind: AccessObject['kind'],
    { id, schema, origin }: Table | View | Routine,
    cells: AccessCell[],
  ): AccessObject => ({ id, kind, served: world.serves(schema), file: origin?.file, line: origin?.line, cells });
  const objects = [
    ...[...graph.tables, ...platformTables].map((table) =>
      objectOf(
        'table',
        table,
        callers.flatMap((caller) => relationCells(audit, table, caller)),
      ),
    ),
    ...graph.views.map((view) =>
      objectOf(
        'view',
        view,
        callers.flatMap((caller) => relationCells(audit, view, caller)),
      ),
    ),
    ...graph.functions.filter(isCallable).map((routine) =>
      objectOf(
        'function',
        routine,
        callers.map((caller) => routineCell(audit, routine, caller)),
      ),
    ),
  ];
  return {
    roles: rolesOf(callers),
    objects: objects.filter(({ served, cells }) => served || cells.some(({ via }) => via.length > 0)),
  };
}
