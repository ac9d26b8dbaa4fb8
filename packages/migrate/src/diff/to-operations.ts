import { groupByTransaction, type MigrationOp, unsupportedOp } from '../operations/index.js';
import { reprintable } from './reprintable.js';
import type { ScheduledAction } from './schedule.js';

/** A body may name what is made later, or what was dropped long ago, and is right all the same. */
const UNCHECKED_BODIES: MigrationOp = {
  kind: 'setting',
  objectId: 'check_function_bodies',
  sql: 'SET check_function_bodies = off',
  reasons: ['METADATA_ONLY'],
};

function toOperations(actions: readonly ScheduledAction[]): MigrationOp[] {
  let lastStage = 0;
  return actions.flatMap(({ action, stage }): MigrationOp[] => {
    const { kind, sql, reasons, note, irreversible, mode, subject } = action;
    if (kind === 'unsupported') return [{ ...unsupportedOp(subject.objectId, note ?? ''), ...subject }];
    if (kind === undefined || sql === undefined) return [];
    const transaction = mode === 'alone' ? 'none' : mode === 'validate' && stage !== lastStage ? 'new' : undefined;
    lastStage = stage;
    const optional = {
      ...(transaction && { transaction }),
      ...(note && { note }),
      ...(irreversible && { irreversible }),
    };
    return [{ kind, ...subject, sql: reprintable(sql), ...(reasons && { reasons }), ...optional } as MigrationOp];
  });
}

/** A new enum label cannot be used until it is committed, whether it is spelled out or a value is cast to it. */
function isLabelUsed(additions: readonly MigrationOp[], others: readonly MigrationOp[]): boolean {
  const words = additions.flatMap(({ sql }) => {
    const [, type = '', label = ''] = /^ALTER TYPE (.*?) ADD VALUE E?'((?:[^']|'')*)'/s.exec(sql) ?? [];
    return [type, `'${label}'`];
  });
  const text = others.map((op) => op.sql).join('\n');
  return [...new Set(words)].some((word) => text.includes(word));
}

function withSetting(ops: MigrationOp[]): MigrationOp[] {
  const [first, ...rest] = ops;
  if (!first || !ops.some(({ kind }) => kind === 'createFunction' || kind === 'replaceFunction')) return ops;
  const { transaction, ...inside } = first;
  return [{ ...UNCHECKED_BODIES, ...(transaction && { transaction }) }, inside, ...rest];
}

/** Puts the plan together: what it refuses, new enum labels, renames, and then the scheduled actions. */
export function assemble(renames: readonly MigrationOp[], actions: readonly ScheduledAction[]): MigrationOp[] {
  const ops = [...renames, ...toOperations(actions)];
  const isLabel = ({ kind }: MigrationOp): boolean => kind === 'addEnumValue' || kind === 'renameEnumValue';
  const refusals = ops.filter((op) => op.kind === 'unsupported');
  const labels = ops.filter(isLabel);
  const others = ops.filter((op) => op.kind !== 'unsupported' && !isLabel(op));
  const [first] = others;
  const additions = labels.filter((op) => op.kind === 'addEnumValue');
  if (first && !first.transaction && additions.length > 0 && isLabelUsed(additions, others)) first.transaction = 'new';
  return groupByTransaction([...refusals, ...labels, ...others]).flatMap((group) => withSetting(group.ops));
}
