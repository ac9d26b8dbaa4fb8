import { qualifiedName, quoteIdent } from '@sbtools/schema';
import type { Privileges } from '../engine/privileges.js';
import type { Usage } from '../model/flows.js';
import { COMMANDS, type Command, type RoutineModel, type TableModel, type ViewModel } from '../model/model.js';
import { coversCommand, type PolicyModel } from '../model/policies.js';
import type { Choices } from '../world/choices.js';
import type { Person } from '../world/people.js';
import type { Row } from '../world/row.js';
import type { World } from '../world/world.js';
import type { Action } from './action.js';
import { callsOf, reasonToSkip } from './routine-actions.js';
import { readOf, type Surface, tableSurface, writesOn } from './table-actions.js';

export interface Caller {
  person: Person | undefined;
  choices: Choices;
  ownRows(table: TableModel): Row[];
}

/** A table, bucket, view or function that the API serves, as one role may use it. */
export interface EntryPoint {
  id: string;
  /** What decides its answers. */
  usage: Usage;
  table?: TableModel;
  view?: ViewModel;
  routine?: RoutineModel;
  actions(caller: Caller): Action[];
}

const NOTHING: Record<Command, string[]> = { select: [], insert: [], update: [], delete: [] };

export const policiesFor = ({ policies }: TableModel, { memberOf }: Privileges, command: Command): PolicyModel[] =>
  policies.filter(
    ({ policy }) =>
      policy.permissive && coversCommand(policy, command) && policy.roles.some((role) => memberOf.has(role)),
  );

/** With no policy for a command one attempt shows that it is refused, and the rest would be wasted. */
function tableEntry(world: World, table: TableModel, privileges: Privileges): EntryPoint {
  const granted = privileges.relations.get(table.id) ?? NOTHING;
  const isHopeless = (command: string): boolean =>
    table.table.rlsEnabled &&
    !privileges.memberOf.has(table.table.owner ?? '') &&
    policiesFor(table, privileges, command as Command).length === 0;
  return {
    id: table.id,
    usage: table.usage,
    table,
    actions({ person, choices, ownRows }) {
      const surface = tableSurface({ world, person, choices, granted }, table);
      const target = world.targetIn(table);
      const all = [...(target ? readOf(surface, target) : []), ...writesOn(surface, ownRows(table))];
      return all.flatMap((action) =>
        isHopeless(action.command) ? (action.isProbe ? { ...action, isHopeless: true } : []) : action,
      );
    },
  };
}

function viewEntry(world: World, model: ViewModel, privileges: Privileges): EntryPoint {
  const { id, view, shown, usage } = model;
  const granted = privileges.relations.get(id) ?? NOTHING;
  const relation = qualifiedName(view);
  const sources = [...shown].flatMap(([name, [slot = '']]) => {
    const [table, column] = [world.model.tableOf.get(slot), world.model.columns.get(slot)];
    return table && column ? [{ name, table, column: column.name }] : [];
  });
  const table = sources[0]?.table;
  const names = new Map(sources.filter((source) => source.table === table).map(({ name, column }) => [column, name]));
  const inTable = (command: Command): string[] =>
    [...names].flatMap(([column, name]) => (granted[command].includes(name) ? column : []));
  const list = granted.select.length === view.columns.length ? '*' : granted.select.map(quoteIdent).join(', ');
  const read: Action = {
    objectId: id,
    command: 'select',
    sql: `select ${list} from ${relation}`,
    isAimed: true,
    isProbe: true,
  };
  return {
    id,
    usage,
    view: model,
    actions({ person, choices, ownRows }) {
      const reads = granted.select.length > 0 ? [read] : [];
      if (!table) return reads;
      const allowed = Object.fromEntries(COMMANDS.map((command) => [command, inTable(command)])) as Surface['granted'];
      const nameOf = (column: string): string => names.get(column) ?? column;
      return [
        ...reads,
        ...writesOn(
          {
            world,
            table,
            objectId: id,
            relation,
            person,
            choices,
            granted: allowed,
            nameOf,
            escapesSelect: () => true,
          },
          ownRows(table),
        ),
      ];
    },
  };
}

/** Tables come first, so that what they show to everyone is known before a view or function shows it again. */
export function entryPointsOf(world: World, privileges: Privileges, apiSchemas: readonly string[]): EntryPoint[] {
  const { model } = world;
  const tables = [...model.tables.values()].filter(
    ({ table, bucket }) => bucket || (apiSchemas.includes(table.schema) && table.owner !== undefined),
  );
  const routines = model.routines.filter(
    (each) =>
      apiSchemas.includes(each.routine.schema) &&
      privileges.routines.has(each.id) &&
      each.usage.reads.size + each.usage.writes.size + Number(each.usage.isDynamic ?? false) > 0,
  );
  return [
    ...tables.map((table) => tableEntry(world, table, privileges)),
    ...model.views
      .filter(({ view }) => apiSchemas.includes(view.schema))
      .map((view) => viewEntry(world, view, privileges)),
    ...routines.map((routine) => ({
      id: routine.id,
      usage: routine.usage,
      routine,
      actions: ({ choices }: Caller) => (reasonToSkip(model, routine) ? [] : callsOf(model, routine, choices)),
    })),
  ];
}
