import { EMAIL } from '../model/kinds.js';
import { type ColumnModel, parentsOf, type TableModel } from '../model/model.js';
import type { Atom } from '../model/policies.js';
import type { Actor } from '../world/actor.js';
import { BOB } from '../world/people.js';
import type { Row } from '../world/row.js';
import type { Client } from './client.js';
import { policiesFor } from './entry-points.js';

const isScoped = (branch: readonly Atom[]): boolean => branch.some(({ selectsCaller }) => selectsCaller);

/** The alternatives of a table's SELECT policies that hold whoever asks. */
function openBranches({ privileges }: Client, table: TableModel): Atom[][] {
  return policiesFor(table, privileges, 'select').flatMap(({ branches }) =>
    branches.filter((branch) => !isScoped(branch)),
  );
}

/** Some policy limits reading to a row's own people. With `forSelectOnly`, it does nothing else. */
function scopesReads({ policies, columns }: TableModel, forSelectOnly: boolean): boolean {
  const isOwnerColumn = (name: string): boolean =>
    columns.some((column) => column.name === name && column.use !== 'label' && column.use !== 'content');
  return policies.some(
    ({ policy, branches }) =>
      policy.permissive &&
      (policy.command === 'SELECT' || (policy.command === 'ALL' && !forSelectOnly)) &&
      branches.some((branch) => isScoped(branch) && branch.some((atom) => atom.columns.some(isOwnerColumn))),
  );
}

/** Its rows are part of something that only its own people may see. */
function hasHiddenParent(client: Client, table: TableModel): boolean {
  const parents = parentsOf(client.world.model, table);
  // Rows with no text of their own, such as a book's categories, give little away about a parent that is yet to be published.
  const hasText = table.columns.some(({ use, family }) => use === 'content' && family === 'text');
  const isHidden = (parent: TableModel): boolean =>
    scopesReads(parent, false) && (hasText || openBranches(client, parent).length === 0);
  const named = table.links.flatMap(({ kind = '' }) => client.world.model.tableOf.get(kind) ?? []);
  return parents.some(isHidden) && !named.some(({ id }) => client.publicTables.has(id));
}

/** `mine AND state = 'a' OR state = 'b'`: the brackets round the two states were forgotten. */
export function lacksBrackets({ policies }: TableModel, { name }: ColumnModel): boolean {
  const testsOnlyIt = (atom: Atom | undefined): boolean => atom?.columns.join() === name && !atom.selectsCaller;
  return policies.some(({ branches }) =>
    branches.some((branch, index) => {
      const previous = branches[index - 1] ?? [];
      return branch.length === 1 && testsOnlyIt(branch[0]) && isScoped(previous) && testsOnlyIt(previous.at(-1));
    }),
  );
}

/** The columns by which an owner chooses to publish a row. A test that only leaves out rows, as for soft deletion, is none. */
function publishingColumns(client: Client, table: TableModel, row: Row): ColumnModel[] {
  const atoms = openBranches(client, table).flat();
  const isInPrivate = hasHiddenParent(client, table) && scopesReads(table, false);
  return table.columns.filter((column) => {
    const tests = atoms.filter(({ columns }) => columns.includes(column.name));
    if (column.use !== 'label' || tests.length === 0 || lacksBrackets(table, column)) return false;
    if (column.family === 'boolean') return row.values.get(column.name) === 't' || !isInPrivate;
    const isOptional = column.family === 'time' && tests.some(({ isNegative }) => isNegative);
    return !isInPrivate && !isOptional && tests.some(({ isNegative }) => !isNegative);
  });
}

/** Why anyone may read the victim's row, if the schema shows that this is meant. */
function reasonToBePublic(client: Client, table: TableModel, output: string): string | undefined {
  if (!table.isOwned) return 'its rows belong to no user';
  if (table.bucket?.isPublic) return 'the bucket is public';
  const branches = openBranches(client, table);
  if (!table.table.rlsEnabled || branches.length === 0) return undefined;
  const showsAddress =
    table.isPerPerson && table.links.some(({ kind }) => kind === EMAIL) && output.includes(BOB.email);
  if (showsAddress) return undefined;
  const consulted = branches.map((branch) => branch.flatMap(({ usage }) => [...usage.reads]));
  if (consulted.flat().some((id) => client.publicTables.has(id) && client.world.model.tables.get(id)?.isOwned))
    return 'it is part of a row that is public';
  const direct = branches.filter((branch) =>
    branch.every(({ usage, isNegative }) => usage.reads.size === 0 || isNegative),
  );
  if (direct.length === 0 || hasHiddenParent(client, table) || table.bucket?.isPublic === false) return undefined;
  const isUnconditional = direct.some((branch) =>
    branch.every(({ columns, usage }) => columns.length === 0 || usage.reads.size > 0),
  );
  return scopesReads(table, isUnconditional) ? undefined : 'its policy shows every row on purpose';
}

/**
 * Sorts the tables that a stranger can read into those meant to be public and the rest. Where an owner chooses what
 * to publish, the victim's row is made private, so that it is the harder one to reach. Gives the reasons, by table.
 */
export async function findPublicReads(client: Client, actor: Actor): Promise<Map<string, string>> {
  const { world } = client;
  const reasons = new Map<string, string>();
  const caller = client.caller(actor.person);
  for (const entry of client.entries) {
    const { table } = entry;
    const row = table && world.targetIn(table);
    const read = row && entry.actions(caller).find(({ command }) => command === 'select');
    if (!table || !row || !read) continue;
    const shown = async (): Promise<string> => (await client.attempt(actor, read)).outcome.output;
    let output = await shown();
    for (const column of output === '' || !table.isOwned ? [] : publishingColumns(client, table, row)) {
      const original = row.values.get(column.name) ?? null;
      for (const label of column.labels)
        if (output !== '' && (await world.relabel(row, column, label))) output = await shown();
      if (output === '') break;
      await world.relabel(row, column, original);
    }
    const reason = output === '' ? undefined : reasonToBePublic(client, table, output);
    if (reason === undefined) continue;
    reasons.set(table.id, reason);
    client.publicTables.add(table.id);
    for (const { token } of world.marksIn(output)) client.publicMarks.add(token);
  }
  return reasons;
}
