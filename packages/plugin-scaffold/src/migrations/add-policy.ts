import {
  createPolicySql,
  isPlatformSchema,
  type PolicyCommand,
  PUBLIC,
  qualifiedName,
  quoteIdent,
  type Table,
  tableIdOf,
} from '@sbtools/schema';
import { invalid, readExpression } from '../input/fragments.js';
import { checkNewName, itemsOf } from '../input/known-schema.js';
import { onTable, type Plan, type Scaffolding, script, withLockTimeout } from '../scaffolding.js';
import type { AddPolicyInput } from '../tools/add-rls-policy.js';
import { type NewPolicy, TEMPLATES } from './policy-templates.js';
import { grant, holds, revoke, schemaUsage, serviceRoles, signedInRoles } from './privileges.js';

const COMMANDS = ['SELECT', 'INSERT', 'UPDATE', 'DELETE'];

const coveredBy = (command: PolicyCommand): string[] => (command === 'ALL' ? COMMANDS : [command]);
const inWords = (commands: readonly string[]): string => commands.join(', ').toLowerCase();

function written(scaffolding: Scaffolding, table: Table, input: AddPolicyInput): NewPolicy {
  const { known, parser } = scaffolding;
  const { command = 'ALL' } = input;
  const condition = (flag: string, text: string | undefined): string | undefined => {
    const fragment = text === undefined ? undefined : readExpression(parser, flag, text);
    if (known.checkNames(fragment?.tree, table).includes(table) && coveredBy(command).includes('SELECT')) {
      throw invalid(
        `A policy on ${table.id} that reads ${table.id} would recurse`,
        'Move the subquery into a SECURITY DEFINER function.',
      );
    }
    return fragment?.sql;
  };
  const [using, withCheck] = [condition('using', input.using), condition('with-check', input.withCheck)];
  const policy = { table, name: `${table.name}_${command.toLowerCase()}`, command, roles: signedInRoles(scaffolding) };
  if (withCheck !== undefined && (command === 'SELECT' || command === 'DELETE')) {
    throw invalid(`A policy for ${command} has no new row to check`, 'Use --using in place of --with-check.');
  }
  if (command === 'INSERT' && using !== undefined && withCheck !== undefined) {
    throw invalid('A policy for INSERT has one condition, on the new row', 'Leave out --using.');
  }
  if (using === undefined && withCheck === undefined)
    scaffolding.warn('The policy has no condition, so it lets no row through. Pass --using or --template.');
  return command === 'INSERT'
    ? { ...policy, withCheck: withCheck ?? using ?? 'false' }
    : { ...policy, using: using ?? 'false', withCheck };
}

/** Makes privileges agree with policies: grants what the new one covers, and takes back what none does. */
function privileges(scaffolding: Scaffolding, { table, command, roles }: NewPolicy): (string | undefined)[] {
  const { known, settings } = scaffolding;
  const on = `table ${qualifiedName(table)}`;
  const grantees = roles.includes(PUBLIC) ? settings.apiRoles : roles;
  // A grant on some columns is someone's choice, which one on the table would undo.
  const has = (role: string, privilege: string): boolean =>
    [table, ...table.columns].some(({ grants }) => holds(grants, role, privilege));
  const granting = grantees.map((role) =>
    grant(inWords(coveredBy(command).filter((each) => !has(role, each))), on, [role]),
  );

  const existing = known.graph.policies.filter((policy) => tableIdOf(policy) === table.id && policy.permissive);
  const covered = [...existing, { command }].flatMap((policy) => coveredBy(policy.command));
  const holders = (privilege: string): string[] => settings.apiRoles.filter((role) => has(role, privilege));
  const uncovered = COMMANDS.filter((each) => !covered.includes(each) && holders(each).length > 0);

  const sequences = known.graph.sequences.filter(
    ({ ownedBy }) => ownedBy?.table === table.id && coveredBy(command).includes('INSERT'),
  );
  return [
    schemaUsage(scaffolding, table.schema, grantees),
    ...granting,
    ...sequences.map((sequence) =>
      grant(
        'usage',
        `sequence ${qualifiedName(sequence)}`,
        grantees.filter((role) => !holds(sequence.grants, role, 'USAGE')),
      ),
    ),
    revoke(inWords(uncovered), on, [...new Set(uncovered.flatMap(holders))]),
  ];
}

function statementsFor(scaffolding: Scaffolding, policy: NewPolicy): (string | false | (string | undefined)[])[] {
  const { table, name } = policy;
  if (scaffolding.known.graph.policies.some((other) => tableIdOf(other) === table.id && other.name === name)) {
    throw invalid(`${table.id} has a policy "${name}" already`, 'Choose another --name.');
  }
  const creation = createPolicySql(
    { ...policy, name: checkNewName('name', name), schema: table.schema, table: table.name },
    'lower',
  );
  if (isPlatformSchema(table.schema, scaffolding.settings.profile)) return [creation];
  return [enabling(table), creation, privileges(scaffolding, policy)];
}

const enabling = (table: Table): string | false =>
  !table.rlsEnabled && `alter table ${qualifiedName(table)} enable row level security`;

/** The service role passes by row-level security, so it needs no policy. */
function serviceOnly(scaffolding: Scaffolding, table: Table): Plan {
  const on = `table ${qualifiedName(table)}`;
  const service = serviceRoles(scaffolding);
  const closing = [
    revoke('all', on, [PUBLIC, ...scaffolding.settings.apiRoles]),
    schemaUsage(scaffolding, table.schema, service),
    grant('all', on, service),
  ];
  const sql = script(enabling(table), closing);
  return {
    objectId: table.id,
    declaration: onTable(table, sql),
    drafts: [{ name: `close_${table.name}`, sql: withLockTimeout(sql) }],
  };
}

export function planAddPolicy(scaffolding: Scaffolding, input: AddPolicyInput): Plan {
  const { template } = input;
  const table = scaffolding.entity(input.entity, { forPolicy: template !== 'service-only' });
  if (template === 'service-only') return serviceOnly(scaffolding, table);
  const named = itemsOf(input.roles).map((role) =>
    scaffolding.known.role(role.toLowerCase() === PUBLIC ? PUBLIC : role),
  );
  const policies = (
    template ? TEMPLATES[template](scaffolding, table, input) : [written(scaffolding, table, input)]
  ).map((policy) => ({
    ...policy,
    name: (policy.table === table ? input.name : undefined) ?? policy.name,
    roles: named.length > 0 ? named : policy.roles,
  }));
  if (policies.some(({ roles }) => roles.length === 0))
    throw invalid('The policy is for no role', 'Name one with --roles.');

  const sql = script(...policies.flatMap((policy) => statementsFor(scaffolding, policy)));
  const down = script(
    policies.map((policy) => `drop policy ${quoteIdent(policy.name)} on ${qualifiedName(policy.table)}`),
  );
  return {
    objectId: table.id,
    declaration: onTable(table, sql),
    drafts: [{ name: `policy_${table.name}_${policies.at(-1)?.name}`, sql: withLockTimeout(sql), down }],
  };
}
