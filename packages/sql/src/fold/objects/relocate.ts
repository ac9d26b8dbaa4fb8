import {
  type Column,
  type Constraint,
  type Index,
  memberId,
  objectId,
  parseTypeName,
  routineId,
  typeName,
} from '@sbtools/schema';
import type { Placed } from '../binding/bound-sql.js';
import { type Retargeting, retarget } from '../binding/retarget.js';
import type { ObjectEntry } from '../state/dependants.js';
import type { FoldState } from '../state/fold-state.js';
import { ownedSequences } from './sequences.js';

export type MovableEntry = Extract<ObjectEntry, { kind: 'table' | 'view' | 'sequence' | 'type' | 'function' }>;

/** Moves or renames an object, and updates everything that depends on it. */
export function relocate(state: FoldState, { kind, object }: MovableEntry, schema: string, name: string): undefined {
  const { store } = state;
  const id = kind === 'function' ? routineId(schema, name, object.args) : objectId(schema, name);
  const to: Placed = { id, schema, name };
  if (id === object.id) return;
  const sequences = ownedSequences(state, object.id);
  carryIntoDependants(state, { from: { kind, id: object.id }, to });
  rekey(state, kind, store.get(kind, object.id) ?? object, { ...to, changedAt: state.here });

  for (const attachedKind of ['policy', 'trigger'] as const) {
    for (const attached of store.find('on', object.id, attachedKind)) {
      rekey(state, attachedKind, attached, { id: memberId(schema, name, attached.name), schema, table: name });
    }
  }
  if (schema === object.schema) return;
  for (const sequence of sequences) {
    relocate(
      state,
      { kind: 'sequence', object: store.get('sequence', sequence.id) ?? sequence },
      schema,
      sequence.name,
    );
  }
}

export function rekey(
  state: FoldState,
  kind: ObjectEntry['kind'],
  object: ObjectEntry['object'],
  patch: { id: string; [field: string]: unknown },
): undefined {
  state.store.remove(kind, object.id);
  state.store.put(kind, { ...object, ...patch });
  state.addTombstone(object.id, patch.id);
}

export function carryIntoDependants(state: FoldState, move: Retargeting): undefined {
  for (const { kind, object: seen } of state.store.entries('uses', move.from.id) as ObjectEntry[]) {
    const object = state.store.get(kind, seen.id);
    if (!object) continue;
    const entry = { kind, object: retarget(object, move) } as ObjectEntry;
    const moved = { ...entry.object, ...movedFields(entry, move) };
    state.store.put(kind, moved);
    // A function's id holds the names of its arguments' types.
    if (entry.kind === 'function') {
      const routine = state.store.get('function', object.id);
      if (routine) relocate(state, { kind: 'function', object: routine }, routine.schema, routine.name);
    }
  }
}

/** The fields that name an object or a column outside any SQL text. */
function movedFields({ kind, object }: ObjectEntry, move: Retargeting): object {
  const { from, to, column } = move;
  const id = (old: string): string => (old === from.id && column === undefined ? to.id : old);
  const names = (holderId: string, old: string[]): string[] =>
    holderId === from.id && column !== undefined ? old.map((name) => (name === from.column ? column : name)) : old;
  const type = (old: string): string => {
    const parts = old.includes('.') ? parseTypeName(old) : undefined;
    const isMoved =
      parts?.schema !== undefined && column === undefined && objectId(parts.schema, parts.name) === from.id;
    return isMoved ? typeName({ ...parts, schema: to.schema, name: to.name }) : old;
  };
  const ifBound = <Item extends Column | Constraint | Index>(
    items: Item[],
    patch: (item: Item) => Partial<Item>,
  ): Item[] =>
    items.map((item) => {
      const moved = retarget(item, move);
      return moved === item ? item : { ...moved, ...patch(item) };
    });
  const columns = (items: Column[]): Column[] => ifBound(items, (item) => ({ type: type(item.type) }));
  const indexes = (items: Index[]): Index[] =>
    ifBound(items, (item) => ({
      columns: names(object.id, item.columns),
      include: item.include && names(object.id, item.include),
    }));
  const constraints = (items: Constraint[]): Constraint[] =>
    ifBound(items, ({ columns: own, references }) => ({
      columns: names(object.id, own),
      references: references && { table: id(references.table), columns: names(references.table, references.columns) },
    }));

  switch (kind) {
    case 'table':
      return {
        ...{
          columns: columns(object.columns),
          constraints: constraints(object.constraints),
          indexes: indexes(object.indexes),
        },
        partitionOf: object.partitionOf && { ...object.partitionOf, table: id(object.partitionOf.table) },
        inherits: object.inherits?.map(id),
        ofType: object.ofType && type(object.ofType),
      };
    case 'view':
      return { columns: columns(object.columns), indexes: indexes(object.indexes) };
    case 'function':
      return {
        args: object.args.map((argument) => ({ ...argument, type: type(argument.type) })),
        returns: type(object.returns),
      };
    case 'trigger':
      return {
        function: id(object.function),
        columns: object.columns && names(objectId(object.schema, object.table), object.columns),
      };
    case 'sequence': {
      const { ownedBy } = object;
      return { ownedBy: ownedBy && { table: id(ownedBy.table), column: names(ownedBy.table, [ownedBy.column])[0] } };
    }
    case 'publication':
      return {
        tables: object.tables.map((table) =>
          objectId(table.schema, table.name) === from.id
            ? { ...table, schema: to.schema, name: to.name, columns: table.columns && names(from.id, table.columns) }
            : table,
        ),
      };
    case 'type':
      if (object.kind === 'composite') return { attributes: columns(object.attributes) };
      if (object.kind === 'domain')
        return { baseType: type(object.baseType), constraints: constraints(object.constraints) };
      return object.kind === 'range' ? { subtype: type(object.subtype) } : {};
    default:
      return {};
  }
}
