import { type PolicyCommand, qualifiedName, quoteIdent, type Table, tableIdOf } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { invalid } from '../input/fragments.js';
import type { Scaffolding } from '../scaffolding.js';
import type { AddPolicyInput } from '../tools/add-rls-policy.js';
import { signedInRoles } from './privileges.js';

export interface NewPolicy {
  table: Table;
  name: string;
  command: PolicyCommand;
  roles: string[];
  using?: string;
  withCheck?: string;
}

/** In a subquery it is worked out once, not for every row. */
const CALLER = 'select auth.uid()';

const USER_COLUMNS = ['user_id', 'userId', 'owner_id', 'ownerId', 'owner', 'author_id', 'created_by', 'profile_id'];

function onlyOne(candidates: readonly string[], what: string, flag: string): string {
  const [only, ...others] = new Set(candidates);
  if (only !== undefined && others.length === 0) return only;
  const found = only === undefined ? '' : `: it could be ${listed([only, ...others], 'or')}`;
  throw invalid(`Cannot tell which column ${what}${found}`, `Name it with --${flag}.`);
}

const referringTo = (table: Table, isParent: (id: string) => boolean): string[] =>
  table.constraints.flatMap(({ columns, references }) =>
    references && columns.length === 1 && isParent(references.table) ? columns : [],
  );

function userColumn(
  { known, settings }: Scaffolding,
  table: Table,
  given: string | undefined,
  flag: string,
): { name: string; caller: string } {
  if (settings.profile !== 'supabase') {
    throw invalid("This template needs Supabase's auth.uid() to know the caller", 'Write the condition with --using.');
  }
  const linked = referringTo(table, (id) => id === 'auth.users');
  const usual = table.columns.map(({ name }) => name).filter((name) => USER_COLUMNS.includes(name));
  const name = known.column(
    table,
    given ?? onlyOne(linked.length > 0 ? linked : usual, `of ${table.id} holds the user`, flag),
  );
  const type = table.columns.find((each) => each.name === name)?.type ?? 'uuid';
  if (!/^(uuid|text|varchar)/.test(type))
    throw invalid(`${name} is ${type}, but a user's id is a uuid`, `Name another with --${flag}.`);
  return { name, caller: type === 'uuid' ? CALLER : `${CALLER}::text` };
}

function conditioned(
  scaffolding: Scaffolding,
  table: Table,
  input: AddPolicyInput,
  who: string,
  condition: string,
): NewPolicy {
  const { command = 'ALL' } = input;
  return {
    table,
    name: `${who} can ${command === 'ALL' ? 'manage' : command.toLowerCase()} rows`,
    command,
    roles: signedInRoles(scaffolding),
    using: command === 'INSERT' ? undefined : condition,
    withCheck: command === 'SELECT' || command === 'DELETE' ? undefined : condition,
  };
}

function owner(scaffolding: Scaffolding, table: Table, input: AddPolicyInput): NewPolicy {
  const { name, caller } = userColumn(scaffolding, table, input.column, 'column');
  return conditioned(scaffolding, table, input, 'owners', `${quoteIdent(name)} = (${caller})`);
}

function member(scaffolding: Scaffolding, table: Table, input: AddPolicyInput): NewPolicy[] {
  const { known } = scaffolding;
  if (input.through === undefined)
    throw invalid('--template member needs --through', 'Name the table of memberships: --through members.');
  const members = known.table(input.through);
  if (members.id === table.id) {
    throw invalid(
      `A policy on ${table.id} that reads ${table.id} would recurse`,
      'Use --template owner --command SELECT for the memberships themselves.',
    );
  }
  const user = userColumn(scaffolding, members, input.throughUser, 'through-user');
  const others = members.columns.map(({ name }) => name).filter((name) => name !== user.name);
  const linked = referringTo(members, () => true).filter((name) => others.includes(name));
  const likely = others.filter(
    (name) => name === input.column || (input.column === undefined && /.(_id|Id)$/.test(name)),
  );
  const key = known.column(
    members,
    input.throughKey ??
      onlyOne(linked.length === 1 ? linked : likely, `of ${members.id} holds the tenant`, 'through-key'),
  );

  const tenants = members.constraints.find(
    ({ columns, references }) => references && String(columns) === key,
  )?.references;
  const toTenant = tenants?.table === table.id ? tenants.columns : referringTo(table, (id) => id === tenants?.table);
  const sameName = table.columns.map(({ name }) => name).filter((name) => name === key);
  const own = known.column(
    table,
    input.column ?? onlyOne(toTenant.length > 0 ? toTenant : sameName, `of ${table.id} holds the tenant`, 'column'),
  );

  const memberships = `select m.${quoteIdent(key)} from ${qualifiedName(members)} m where m.${quoteIdent(user.name)} = (${user.caller})`;
  const condition = `${quoteIdent(own)} in (${memberships})`;

  // The subquery runs with the caller's rights, so callers must be able to see their own memberships.
  const isReadable = known.graph.policies.some(
    (policy) => tableIdOf(policy) === members.id && policy.permissive && ['ALL', 'SELECT'].includes(policy.command),
  );
  const needsPolicy =
    !isReadable &&
    (members.rlsEnabled || !members.grants.some(({ grantee }) => signedInRoles(scaffolding).includes(grantee)));
  const reading = needsPolicy
    ? [owner(scaffolding, scaffolding.entity(members.id), { ...input, command: 'SELECT', column: user.name })]
    : [];
  return [...reading, conditioned(scaffolding, table, input, 'members', condition)];
}

function publicRead({ settings }: Scaffolding, table: Table, { command = 'SELECT' }: AddPolicyInput): NewPolicy[] {
  if (command !== 'SELECT') throw invalid('--template public-read is only for SELECT', 'Leave out --command.');
  return [{ table, name: 'anyone can read rows', command, roles: settings.apiRoles, using: 'true' }];
}

/** The policies of a template. The last is the one that was asked for; any before it are what it relies on. */
export const TEMPLATES: Record<
  'owner' | 'member' | 'public-read',
  (scaffolding: Scaffolding, table: Table, input: AddPolicyInput) => NewPolicy[]
> = {
  owner: (scaffolding, table, input) => [owner(scaffolding, table, input)],
  member,
  'public-read': publicRead,
};
