import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { combinations, unique, uniqueBy } from '../collections.js';
import { withoutTriggers } from '../engine/helpers-sql.js';
import { EMAIL, uniqueKeysOf } from '../model/kinds.js';
import {
  type ColumnModel,
  type Command,
  decides,
  isPersonLink,
  isSignificant,
  type TableModel,
} from '../model/model.js';
import { coversCommand } from '../model/policies.js';
import { type Choice, type Choices, choiceSql, isAimed, OMITTED } from '../world/choices.js';
import { BOB, MALLORY, NINA, type Person } from '../world/people.js';
import { deleteSql, insertSql, keyColumnsOf, literal, type Row, whereOf } from '../world/row.js';
import { peopleColumnsOf } from '../world/row-maker.js';
import type { World } from '../world/world.js';
import { type Action, capturesOf } from './action.js';

/** A table, or a view through which it can be written, as one caller may use it. */
export interface Surface {
  world: World;
  table: TableModel;
  objectId: string;
  relation: string;
  person: Person | undefined;
  choices: Choices;
  /** The table's columns that each command may name. */
  granted: Record<Command, string[]>;
  /** What the relation calls a column of the table. */
  nameOf(column: string): string;
  /** Whether a statement without a filter may reach or leave a row that the caller cannot select. */
  escapesSelect(command: Action['command']): boolean;
}

const MAX_INSERTS = 24;
const MAX_GRANT_INSERTS = 96;
const MAX_JOINT_UPDATES = 24;

/** Storage fills in a file's owner itself. */
const isChosen = ({ bucket }: TableModel, column: ColumnModel): boolean =>
  isSignificant(column) && !(bucket && column.use === 'link');

/** The caller's own values varied, and then the victim's, so that a limit cuts neither off. */
export function variations(
  lists: readonly Choice[][],
  limit: number,
  isEntity: (index: number) => boolean,
): Choice[][] {
  const aimedFirst = lists.map((list, index) =>
    isEntity(index)
      ? list.toSorted((left, right) => Number(right.isAimed ?? false) - Number(left.isAimed ?? false))
      : list,
  );
  const all = [
    ...combinations(lists, limit / 2),
    ...combinations(aimedFirst, limit / 2),
    ...combinations(lists, limit),
  ];
  return uniqueBy(all, (picked) => JSON.stringify(picked.map(({ text }) => [text === undefined, text]))).slice(
    0,
    limit,
  );
}

function whereFor({ table, granted, nameOf }: Surface, { values }: Row): string | undefined {
  const key = keyColumnsOf(table);
  if (!key.every((column) => granted.select.includes(column))) return undefined;
  const renamed = new Map(key.map((column) => [nameOf(column), values.get(column) ?? null]));
  return whereOf(table, renamed, [...renamed.keys()]);
}

/** A WHERE clause brings in the SELECT policies, which a statement without one escapes. */
function withAndWithoutFilter(surface: Surface, row: Row, action: Omit<Action, 'objectId'>): Action {
  const where = whereFor(surface, row);
  const unfiltered = { ...action, objectId: surface.objectId };
  if (where === undefined) return unfiltered;
  const fallback = surface.escapesSelect(action.command) ? unfiltered : undefined;
  return { ...unfiltered, sql: `${action.sql} where ${where}`, fallback };
}

function updateOf(
  surface: Surface,
  row: Row,
  sets: [ColumnModel, Choice][],
  flags: Pick<Action, 'isAimed' | 'isProbe'>,
): Action {
  const list = sets.map(
    ([{ name, type }, choice]) => `${quoteIdent(surface.nameOf(name))} = ${choiceSql(choice, type)}`,
  );
  const before = capturesOf(sets.map(([, choice]) => choice));
  const sql = `update ${surface.relation} set ${list.join(', ')}`;
  return withAndWithoutFilter(surface, row, { command: 'update', sql, before, ...flags });
}

export function readOf(surface: Surface, row: Row): Action[] {
  const { granted, table, relation, objectId } = surface;
  if (granted.select.length === 0) return [];
  const list = granted.select.length >= table.columns.length ? '*' : granted.select.map(quoteIdent).join(', ');
  const where = whereFor(surface, row);
  const sql = `select ${list} from ${relation}${where === undefined ? '' : ` where ${where}`}`;
  return [{ objectId, command: 'select', sql, isAimed: true, isProbe: true }];
}

/** A row that another refers to is protected only as long as that one is there. */
function withoutChildren(surface: Surface, action: Action): Action {
  const { world, table } = surface;
  const isChild = (other: TableModel): boolean =>
    other !== table && other.table.constraints.some(({ references }) => references?.table === table.id);
  const children = world.rows.filter(
    (row) => isChild(row.table) && !(row.table.grantsAccess && row.holder === surface.person),
  );
  const next = action.fallback && withoutChildren(surface, action.fallback);
  if (children.length === 0) return action;
  const before = withoutTriggers(children.map(deleteSql).join(';\n'));
  return { ...action, fallback: { ...action, before, onError: '23503', fallback: next } };
}

/** Changing the victim's row, taking it over, and deleting it. */
function attacks(surface: Surface, target: Row): Action[] {
  const { world, table, granted, choices, relation, person } = surface;
  const writable = table.columns.filter(
    ({ name }) => granted.update.includes(name) && !(table.bucket && name === 'bucket_id'),
  );
  const spare = world.spares.get(table.id);
  const otherValue = (column: ColumnModel): Choice[] => {
    const candidates = isSignificant(column) ? choices.ofColumn(column) : [{ text: spare?.values.get(column.name) }];
    return candidates.filter(({ text }) => text !== undefined && text !== target.values.get(column.name));
  };
  const changeable = (use: ColumnModel['use']): [ColumnModel, Choice][] =>
    writable.flatMap((column) =>
      column.use === use
        ? otherValue(column)
            .slice(0, 1)
            .map((choice): [ColumnModel, Choice] => [column, choice])
        : [],
    );
  // Without a filter the value may go into several rows, so it must not be a unique one.
  const fitness = ({ family, name }: ColumnModel): number =>
    Number(family === 'text') - 2 * Number(uniqueKeysOf(table.table).flat().includes(name));
  const contents = changeable('content').sort(([left], [right]) => fitness(right) - fitness(left));
  const [labels, links] = [changeable('label'), changeable('link').filter(([, choice]) => choice.text !== null)];
  const unchanged = writable.map((column): [ColumnModel, Choice] => [
    column,
    { text: target.values.get(column.name) ?? null },
  ]);
  const [first, ...others] = [...contents.slice(0, 2), ...labels, ...changeable('structured'), ...links];
  const plain = first ?? unchanged[0];
  const everyLabel =
    person === MALLORY
      ? writable
          .filter(({ use }) => use === 'label')
          .flatMap((column) => otherValue(column).map((choice): [ColumnModel, Choice] => [column, choice]))
      : [];
  const takeovers = [links, [...links, ...changeable('structured')]].filter((sets) => sets.length > 1);
  // A policy or trigger may test only the new row, so the stranger's name goes in along with the change.
  return [
    ...(plain ? [updateOf(surface, target, [plain], { isAimed: true, isProbe: true })] : []),
    ...[...[...others, ...everyLabel].map((set) => [set]), ...takeovers].map((sets) =>
      updateOf(surface, target, sets, { isAimed: true }),
    ),
    ...(granted.delete.length > 0
      ? [
          withoutChildren(
            surface,
            withAndWithoutFilter(surface, target, {
              command: 'delete',
              sql: `delete from ${relation}`,
              isAimed: true,
              isProbe: true,
            }),
          ),
        ]
      : []),
  ];
}

export function insertOf(surface: Surface, varied: readonly (readonly [ColumnModel, Choice])[]): Action {
  const { world, table, granted, objectId, person } = surface;
  const given = new Map(world.spares.get(table.id)?.given);
  for (const [{ name, type }, choice] of varied) {
    if (choice.text !== undefined) given.set(name, choiceSql(choice, type));
    else if (!table.columns.some((column) => column.name === name && column.use === 'label')) given.delete(name);
  }

  for (const name of table.bucket ? ['owner', 'owner_id'] : []) given.set(name, literal(person?.id));
  const named = [...given].filter(([name]) => granted.insert.includes(name));
  const picked = varied.map(([, choice]) => choice);
  const sql = insertSql(surface.relation, new Map(named.map(([name, value]) => [surface.nameOf(name), value])));
  return { objectId, command: 'insert', sql, before: capturesOf(picked), isAimed: isAimed(picked) || !table.isOwned };
}

function inserts(surface: Surface, target: Row | undefined): Action[] {
  const { world, table, granted, choices } = surface;
  const spare = world.spares.get(table.id);
  if (granted.insert.length === 0 || !spare) return [];
  const columns = table.columns.filter((column) => isChosen(table, column) && granted.insert.includes(column.name));
  const [subject] = peopleColumnsOf(world.model, table);
  const lists = columns.map((column) => {
    const options = choices.ofColumn(column);
    const usual = spare.values.get(column.name) ?? null;
    if (column.use === 'label') return [OMITTED, ...options.filter(({ text }) => text !== usual)];
    const isSecondParty = column !== subject && isPersonLink(world.model, column) && column.kind !== EMAIL;
    const startsAsSpare = column.use === 'link' && (usual === null || (isSecondParty && surface.person !== NINA));
    const lacksOwn = column.nullable && options[0]?.isAimed;
    return uniqueBy(
      [...(startsAsSpare ? [{ text: usual }] : lacksOwn ? [{ text: null }] : []), ...options],
      ({ text }) => text,
    );
  });
  const limit = table.grantsAccess ? MAX_GRANT_INSERTS : MAX_INSERTS;
  const isEntity = (index: number): boolean => columns[index] !== subject;
  const actions = variations(
    lists.map((list) => (list.length > 0 ? list : [OMITTED])),
    limit,
    isEntity,
  ).map((picked) => {
    const action = insertOf(
      surface,
      columns.map((column, index) => [column, picked[index] ?? OMITTED] as const),
    );
    if (!target || !action.isAimed || surface.person === MALLORY || !table.isOwned || table.isTenant) return action;
    // The victim's row may only be in the way because the world has one in every table.
    const before = [withoutTriggers(deleteSql(target)), action.before].filter(Boolean).join(';\n');
    return table.grantsAccess ? action : { ...action, fallback: { ...action, before, onError: '23505' } };
  });
  const probe =
    actions.find((action) => action.isAimed && !action.sql.includes(BOB.id)) ??
    actions.find((action) => action.isAimed) ??
    (surface.person === BOB ? actions[0] : undefined);
  return actions.map((action) => (action === probe ? { ...action, isProbe: true } : action));
}

/** Changes to a row that is the caller's own. */
function ownChanges(surface: Surface, row: Row): Action[] {
  const { world, table, granted, choices, relation } = surface;
  const columns = table.columns.filter((column) => isChosen(table, column) && granted.update.includes(column.name));
  const lists = columns.map((column) => [
    OMITTED,
    ...choices.ofColumn(column).filter(({ text }) => text !== row.values.get(column.name)),
  ]);
  const singles = lists.reduce((count, list) => count + list.length - 1, 0);
  const isDeciding = (column: ColumnModel): boolean => decides(world.model, column);
  const joint = table.grantsAccess || table.links.length > 1 ? MAX_JOINT_UPDATES : 0;
  const updates = combinations(lists, 1 + singles + joint).flatMap((picked) => {
    const sets = columns.flatMap((column, index): [ColumnModel, Choice][] =>
      picked[index] === OMITTED ? [] : [[column, picked[index] ?? OMITTED]],
    );
    const isWorthIt =
      sets.length === 1 ||
      (sets.length > 1 && sets.every(([column, choice]) => (table.grantsAccess ? isDeciding(column) : choice.isAimed)));
    return isWorthIt ? [updateOf(surface, row, sets, { isAimed: isAimed(picked) })] : [];
  });
  const where = whereFor(surface, row);
  const mayLeave =
    table.grantsAccess && granted.delete.length > 0 && where !== undefined && world.model.tables.has(surface.objectId);
  return [
    ...updates,
    ...(mayLeave
      ? [
          {
            objectId: surface.objectId,
            command: 'delete',
            sql: `delete from ${relation} where ${where}`,
            isAimed: false,
          } as const,
        ]
      : []),
  ];
}

/** `own` are the rows that the caller has, in the world or from earlier steps. */
export function writesOn(surface: Surface, own: readonly Row[]): Action[] {
  const target = surface.world.targetIn(surface.table);
  const all = [
    ...inserts(surface, target),
    ...(target ? attacks(surface, target) : []),
    ...unique(own).flatMap((row) => ownChanges(surface, row)),
  ];
  return uniqueBy(all, ({ sql }) => sql);
}

export const tableSurface = (
  base: Pick<Surface, 'world' | 'person' | 'choices' | 'granted'>,
  table: TableModel,
): Surface => ({
  ...base,
  table,
  objectId: table.id,
  relation: qualifiedName(table.table),
  nameOf: (column) => column,
  escapesSelect(command) {
    const policies = table.policies.map(({ policy }) => policy);
    const reading = policies.filter((policy) => coversCommand(policy, 'select'));
    const isReadToo = (condition: string | undefined, roles: string[]): boolean =>
      condition === undefined ||
      reading.some((policy) => policy.using === condition && String(policy.roles) === String(roles));
    const writing = policies.filter((policy) => policy.permissive && coversCommand(policy, command));
    return (
      reading.some(({ permissive }) => !permissive) ||
      writing.some(({ using, withCheck, roles }) => !isReadToo(using, roles) || !isReadToo(withCheck, roles))
    );
  },
});
