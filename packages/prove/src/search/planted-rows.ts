import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { overlaps } from '../collections.js';
import type { Values } from '../engine/engine.js';
import { uniqueKeysOf } from '../model/kinds.js';
import { type ColumnModel, isPersonLink, parentsOf, type TableModel } from '../model/model.js';
import { coversCommand } from '../model/policies.js';
import type { Actor } from '../world/actor.js';
import { OMITTED } from '../world/choices.js';
import { BOB, DAVE } from '../world/people.js';
import { whereOf } from '../world/row.js';
import type { Action } from './action.js';
import type { TableChange } from './check-writes.js';
import type { Client, Result } from './client.js';
import { OWN_ROW } from './hit.js';
import { insertOf, tableSurface } from './table-actions.js';

interface Audience {
  /** The table is there to be read, and does not show the victim this row. */
  isHiddenFromVictim: boolean;
  isShownToAuthor: boolean;
  /** Everyone reads it as the victim's: he can edit it, and its author cannot. */
  passesAsVictims: boolean;
}

async function audienceOf(
  client: Client,
  { step }: Result,
  { table, new: values = new Map() }: TableChange,
): Promise<Audience> {
  const { world } = client;
  const relation = qualifiedName(table.table);
  // A key that a default makes differs each time that the step is run.
  const stable = table.columns
    .filter(
      ({ use, type, family }) =>
        (use === 'link' || (use === 'structured' && family === 'text')) && !type.endsWith('[]'),
    )
    .map(({ name }) => name);
  const signedIn = step.actor.person
    ? step.actor.role
    : world.model.tables.has('auth.users')
      ? 'authenticated'
      : step.actor.role;
  const as = (person: typeof BOB): Actor => ({ ...client.actor(person), role: signedIn });
  const count = async (actor: Actor, command: Action['command'], sql: string): Promise<number> =>
    (await client.attempt(actor, { objectId: table.id, command, sql, isAimed: false })).outcome.rowCount;
  const sees = (actor: Actor, row: Values): Promise<number> =>
    count(actor, 'select', `select 1 from ${relation} where ${whereOf(table, row, stable)}`);
  const column = quoteIdent(
    table.columns.find(({ use, generated, identity }) => use === 'content' && !generated && !identity)?.name ??
      stable[0] ??
      '',
  );
  const edits = async (actor: Actor): Promise<boolean> =>
    (await count(
      actor,
      'update',
      `update ${relation} set ${column} = ${column} where ${whereOf(table, values, stable)}`,
    )) > 0;
  const seesOwn = (await sees(as(BOB), world.targetIn(table)?.values ?? values)) > 0;
  const isReadable = table.policies.some(({ policy }) => coversCommand(policy, 'select'));
  const namesCaller = world.stakeOf(table, values).people.some(({ side }) => side === 'stranger');
  const audience = await client.after([], [step], async () => ({
    isHiddenFromVictim: (seesOwn || (isReadable && namesCaller)) && (await sees(as(BOB), values)) === 0,
    isShownToAuthor: (await sees(step.actor, values)) > 0,
    passesAsVictims: (await sees(as(DAVE), values)) > 0 && (await edits(as(BOB))) && !(await edits(step.actor)),
  }));
  return audience ?? { isHiddenFromVictim: false, isShownToAuthor: false, passesAsVictims: false };
}

/** Whether a plain insert stores a row with the same links, and with `label` if one is given. */
async function canInsert(
  client: Client,
  actor: Actor,
  { table, new: values }: TableChange,
  label?: [ColumnModel, string | null],
): Promise<boolean> {
  const granted = client.privileges.relations.get(table.id);
  if (!granted || (label && !granted.insert.includes(label[0].name))) return false;
  const surface = tableSurface({ world: client.world, ...client.caller(actor.person), granted }, table);
  const varied = table.columns.flatMap((column) => {
    if (column === label?.[0]) return [[column, { text: label[1] }] as const];
    return column.use === 'link' || column.use === 'structured'
      ? [[column, { text: values?.get(column.name) }] as const]
      : column.use === 'label'
        ? [[column, OMITTED] as const]
        : [];
  });
  const { changes, error } = (await client.attempt(actor, insertOf(surface, varied))).outcome;
  const stored = changes.find((change) => !change.isIndirect)?.new;
  if (!label) return stored !== undefined || error?.code === '23505';
  // A value that a constraint turns away says nothing about who may choose.
  if (error) return /^2[23]/.test(error.code);
  return stored !== undefined && stored.get(label[0].name) !== values?.get(label[0].name);
}

/** A request waits for an answer: the caller cannot choose its state, or a function turns it into a membership. */
async function isRequest(
  client: Client,
  { step }: Result,
  change: TableChange,
  isDirect: boolean,
  { isShownToAuthor }: Audience,
): Promise<boolean> {
  const { model } = client.world;
  const { table, new: values } = change;
  const members = new Set(
    [...model.tables.values()]
      .flatMap((other) => (other.grantsAccess && other !== table ? other.links : []))
      .map(({ slot }) => slot),
  );
  if (table.links.some((link) => isPersonLink(model, link) && overlaps(model.flows.of(link.slot).copiedTo, members)))
    return true;
  if (!isShownToAuthor && !table.grantsAccess) return false;
  const states = table.columns.filter(
    ({ use, family, default: fallback }) =>
      use === 'label' || family === 'enum' || (family === 'text' && /^'.+'::/.test(fallback ?? '')),
  );
  const isOnePerPair = uniqueKeysOf(table.table).some((key) =>
    key.every((name) => table.links.some((link) => link.name === name)),
  );
  if (states.length > 0 && (!isDirect || (isOnePerPair && !table.grantsAccess))) return true;
  for (const column of states) {
    const stored = values?.get(column.name) ?? null;
    const others = column.labels.filter((label) => label !== stored && label?.[0] !== stored);
    for (const label of others.length > 0 ? others : ['other'])
      if (!(await canInsert(client, step.actor, change, [column, label]))) return true;
  }
  return false;
}

/** It, or something that hangs from it, is shown to everyone: a shop with its products. */
function facesPublic(
  { publicTables, world: { model } }: Client,
  parent: TableModel | undefined,
  child: TableModel,
): boolean {
  if (!parent || publicTables.has(parent.id)) return parent !== undefined;
  return [...model.tables.values()].some(
    (other) => other !== child && publicTables.has(other.id) && parentsOf(model, other).includes(parent),
  );
}

/** Why a row that a stranger put into the victim's tenant, parent or name is no harm. */
export async function excuseForPlanting(
  client: Client,
  result: Result,
  change: TableChange,
  isDirect: boolean,
): Promise<string | undefined> {
  const { world } = client;
  const { table, old, new: values = new Map() } = change;
  const { people, victimParents, hasOtherParent } = world.stakeOf(table, values);
  const namesCaller = people.some(({ side }) => side === 'stranger');
  if (table.bucket) return world.firstOwnerIn(values.get('name') ?? '')?.side === 'victim' ? undefined : OWN_ROW;
  if (victimParents.length === 0) {
    if (namesCaller || hasOtherParent || table.isTenant) return OWN_ROW;
    if (old && !isDirect) return 'the caller gives away a row of their own';
  }

  const isOwnOfKind = (kind: string): boolean =>
    table.links.some(
      (link) =>
        link.kind === kind &&
        world.stakeOf(table, new Map([[link.name, values.get(link.name) ?? null]])).hasOtherParent,
    );
  if (victimParents.length > 0 && victimParents.every(isOwnOfKind)) return OWN_ROW;

  const audience = await audienceOf(client, result, change);
  if (audience.isHiddenFromVictim) return OWN_ROW;
  if (victimParents.length === 0) return undefined;
  const isOpenToAll = victimParents.every((kind) => facesPublic(client, world.model.tableOf.get(kind), table));
  if (!isOpenToAll)
    return namesCaller && !old && (await isRequest(client, result, change, isDirect, audience))
      ? 'it is a request, which the other side has to accept'
      : undefined;
  if (old && isDirect && !(await canInsert(client, result.step.actor, change))) return undefined;
  const isOwnRow = (namesCaller || hasOtherParent) && !audience.passesAsVictims;
  const isSubmission = people.length === 0 && !audience.isShownToAuthor;
  return isOwnRow || isSubmission || !isDirect ? 'it refers to a row that is public' : undefined;
}
