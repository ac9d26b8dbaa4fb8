import { inputArguments } from '@sbtools/schema';
import { unique } from '../collections.js';
import { SECRETS } from '../model/catalog.js';
import { argumentSlot } from '../model/flows.js';
import { EMAIL } from '../model/kinds.js';
import type { TableModel } from '../model/model.js';
import { type Mark, tokensOf } from '../world/world.js';
import type { Step } from './action.js';
import type { Client, Result } from './client.js';
import type { EntryPoint } from './entry-points.js';
import type { Hit } from './hit.js';

/** Rows that belong to no user are still kept from strangers, if a policy says who may see them. */
export const isRestricted = ({ id, policies }: TableModel): boolean =>
  id === SECRETS || policies.some(({ branches }) => branches.flat().some(({ selectsCaller }) => selectsCaller));

/** The marks of other people's rows in a result, less those that the caller sent. */
export function foreignMarks({ world }: Client, { step, outcome }: Result, earlier: readonly Step[]): Mark[] {
  const marks = world
    .marksIn(outcome.output)
    .filter(({ row }) => row.holder.side !== 'stranger' && row.holder !== step.actor.person);
  if (marks.length === 0) return [];
  const sent = new Set([...earlier, step].flatMap(({ action }) => tokensOf(action.sql)));
  return marks.filter(({ token }) => !sent.has(token));
}

/** A list of users or tenants that shows some of each row and no address is how a schema publishes names. */
function isDirectory(
  { world: { model } }: Client,
  { routine }: EntryPoint,
  table: TableModel,
  shown: readonly Mark[],
): boolean {
  const isAddress = ({ column }: Mark): boolean => column.kind === EMAIL;
  if (!(table.isPerPerson || table.isTenant) || table.table.schema === 'auth' || shown.some(isAddress)) return false;
  const takesId = inputArguments(routine?.routine.args ?? []).some((_, index) =>
    model.ownedKinds.has(model.kinds.get(argumentSlot(routine?.id ?? '', index)) ?? ''),
  );
  if (routine && (!routine.routine.returnsSet || takesId)) return false;
  return table.columns.some(
    (column) =>
      (column.kind === EMAIL || (column.use === 'content' && column.family === 'text')) &&
      !shown.some((mark) => mark.column === column),
  );
}

export function checkRead(client: Client, entry: EntryPoint, result: Result, earlier: readonly Step[]): Hit[] {
  const { world } = client;
  const { outcome, step } = result;
  if (outcome.output === '') return [];
  const marks = foreignMarks(client, result, earlier);
  const { isReadBack } = step.action;
  if (entry.table && !isReadBack) {
    const isFiltered = / where /.test(step.action.sql);
    const tokens = unique(marks.map(({ token }) => token));
    return isFiltered || marks.length > 0 ? [{ tableId: entry.id, command: 'select', tokens }] : [];
  }

  const hidden = marks.filter(
    ({ token, row }) =>
      !client.publicMarks.has(token) && !(isReadBack && row.table === entry.table && client.publicTables.has(entry.id)),
  );
  const inReadTables = hidden.filter(({ row }) => entry.usage.reads.has(row.table.id));
  const candidates = isReadBack || (entry.usage.isDynamic && inReadTables.length === 0) ? hidden : inReadTables;
  const contents = candidates.filter(({ token }) => !world.isId(token));
  // A helper that answers with one id hands over no row.
  const listsRows = (entry.view !== undefined || entry.routine?.routine.returnsSet) && /,/.test(outcome.output);
  const telling = contents.length > 0 ? contents : listsRows ? candidates : [];
  return unique(telling.map(({ row }) => row.table)).map((table) => {
    const shown = telling.filter(({ row }) => row.table === table);
    const isFree = !table.isOwned && !isRestricted(table);
    const excuse = isFree
      ? 'its rows belong to no user'
      : isDirectory(client, entry, table, shown)
        ? 'it is a directory: a part of each row, and no address'
        : undefined;
    return { tableId: table.id, command: 'select', tokens: unique(shown.map(({ token }) => token)), excuse };
  });
}
