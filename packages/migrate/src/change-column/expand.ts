import { qualifiedName, quoteIdent, quoteLiteral, type SchemaGraph, withoutModifiers } from '@sbtools/schema';
import { volatileCallIn } from '@sbtools/sql/effects';
import { catalogOf } from '@sbtools/sql/fold';
import { aclOf, privilegeChanges, privilegeSql } from '../diff/objects/grants.js';
import { optionChanges, words } from '../diff/sql-text.js';
import { assignsItself, convert, isPlainCast } from './conversion.js';
import { addUnvalidated, dropConstraint, missingChecks, missingIndexStages, validationStages } from './copies.js';
import { fillStage } from './fill.js';
import { lockBriefly } from './locks.js';
import type { MarkedSchema } from './marked.js';
import { alter, alterColumn, type ColumnChange, changesTo, type Stage, tablesOf } from './model.js';
import { redefineTriggers, triggersAfterFill, triggersDuringFill } from './own-triggers.js';
import {
  createSyncTrigger,
  dropSyncTrigger,
  oneWayFunction,
  ownTriggers,
  syncCheck,
  syncCheckName,
  twoWayFunctions,
} from './sync.js';

/** The old column's default, as the new column would have it. */
export function convertedDefault({ old, type, forward }: ColumnChange): string | undefined {
  if (old.default === undefined) return undefined;
  const fits = isPlainCast(forward, old.type, type) && assignsItself(old.type, type);
  return fits ? old.default : `(${convert(forward, `(${old.default})`)})`;
}

/** A default such as `nextval` would give the two columns different values, so it stays on the old one until the end. */
function sharedDefault(change: ColumnChange, graph: SchemaGraph): string | undefined {
  const value = convertedDefault(change);
  return change.backward && value !== undefined && !volatileCallIn(value, catalogOf(graph)) ? value : undefined;
}

function addColumn({ table, old, name, type }: ColumnChange): string[] {
  const isSameKind = withoutModifiers(old.type) === withoutModifiers(type);
  const collation = (isSameKind || /^(text|varchar|char|bpchar)\b/.test(type)) && old.collation;
  const settings = [
    isSameKind && old.storage && `set storage ${old.storage}`,
    isSameKind && old.compression && `set compression ${old.compression}`,
    old.statistics !== undefined && `set statistics ${old.statistics}`,
    ...optionChanges({}, old.options),
  ];
  return [
    alter(table, words('add column', quoteIdent(name), type, collation && `collate ${collation}`)),
    ...settings.flatMap((setting) => (setting ? alterColumn(table, name, setting) : [])),
  ];
}

/** Gives the new column the grants and comment that the old one has and it lacks. */
export function copyAccess({ table, old, name }: ColumnChange): string[] {
  const held = table.columns.find((column) => column.name === name);
  const grants = privilegeChanges(aclOf(held?.grants), aclOf(held?.grants, old.grants));
  const comment = held?.comment === undefined ? old.comment : undefined;
  return [
    ...grants.map((change) => privilegeSql(change, qualifiedName(table), quoteIdent(name))),
    ...(comment === undefined
      ? []
      : [`comment on column ${qualifiedName(table)}.${quoteIdent(name)} is ${quoteLiteral(comment)}`]),
  ];
}

function openToWrites(change: ColumnChange, graph: SchemaGraph): string[] {
  if (!change.backward) return [];
  const value = sharedDefault(change, graph);
  return [
    ...(value === undefined ? [] : [alterColumn(change.table, change.name, `set default ${value}`)]),
    ...twoWayFunctions(change, change.backward, value),
    ...createSyncTrigger(change, 'backward'),
  ];
}

const closeToWrites = (change: ColumnChange): string[] =>
  change.backward
    ? [
        ...dropSyncTrigger(change, 'backward'),
        oneWayFunction(change, 'create or replace'),
        alterColumn(change.table, change.name, 'drop default'),
      ]
    : [];

/** The files that add the new columns, fill them, and keep them equal to the old ones. */
export function expandStages(
  changes: readonly ColumnChange[],
  graph: SchemaGraph,
  marked: MarkedSchema,
  canCommit: boolean,
): Stage[] {
  const tables = tablesOf(changes);
  const subject = `${changes[0]?.table.name} ${changes[0]?.name}`;
  const lock = lockBriefly(tables);
  const original = tables.flatMap((table) => ownTriggers(graph, table));
  const duringFill = tables.flatMap((table) => triggersDuringFill(graph, table));
  const afterFill = tables.flatMap((table) => triggersAfterFill(graph, table, changes));
  const checks = [
    ...changes.map((change) => ({
      table: change.table,
      name: syncCheckName(change),
      definition: `check (${syncCheck(change)})`,
    })),
    ...missingChecks(changes, marked),
  ];
  return [
    {
      name: `add ${subject}`,
      statements: [
        ...lock,
        ...changes.flatMap((change) => [
          ...addColumn(change),
          oneWayFunction(change, 'create'),
          ...createSyncTrigger(change, 'forward'),
        ]),
        ...redefineTriggers(graph, original, duringFill),
      ],
      down: [
        ...lock,
        ...redefineTriggers(graph, duringFill, original),
        ...changes.flatMap((change) => [
          ...dropSyncTrigger(change, 'forward'),
          alter(change.table, `drop column ${quoteIdent(change.name)}`),
        ]),
      ],
    },
    ...tables.map((table) => fillStage(table, changesTo(table, changes), canCommit)),
    {
      name: `sync ${subject}`,
      statements: [
        ...lock,
        ...redefineTriggers(graph, duringFill, afterFill),
        ...changes.flatMap((change) => [...openToWrites(change, graph), ...copyAccess(change)]),
        ...checks.map(addUnvalidated),
      ],
      down: [
        ...lock,
        ...checks.map(dropConstraint),
        ...changes.flatMap(closeToWrites),
        ...redefineTriggers(graph, afterFill, duringFill),
      ],
    },
    ...validationStages(`validate ${subject}`, checks),
    ...missingIndexStages(changes, marked),
  ];
}
