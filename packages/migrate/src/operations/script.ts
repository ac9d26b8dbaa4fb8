import type { MigrationOp } from './operation.js';

/** Operations that commit together, or one that cannot run in a transaction. */
export interface OpGroup {
  transactional: boolean;
  ops: MigrationOp[];
}

export function groupByTransaction(ops: readonly MigrationOp[]): OpGroup[] {
  const groups: OpGroup[] = [];
  for (const op of ops) {
    const transactional = op.transaction !== 'none' && op.kind !== 'backfill';
    const last = groups.at(-1);
    if (last?.transactional && transactional && op.transaction !== 'new') last.ops.push(op);
    else groups.push({ transactional, ops: [op] });
  }
  return groups;
}

/** A line break in a name must not end the comment. */
export const sqlComment = (text: string): string => `-- ${text.replace(/[\r\n]+/g, ' ')}`;

/** The statement with its semicolon, below its note. */
export function opToSql(op: MigrationOp): string {
  const directive = op.kind === 'backfill' && `sbt:backfill${op.batchSize ? ` batch=${op.batchSize}` : ''}`;
  const comments = [op.note, directive].flatMap((text) => (text ? [sqlComment(text)] : []));
  // Hand-written SQL can end in a comment, which would swallow the semicolon.
  const end = op.kind === 'sql' && /--.*$/.test(op.sql) ? '\n;' : ';';
  return [...comments, `${op.sql}${end}`].join('\n');
}

/**
 * The script as `sbt diff` prints it. By default psql continues after an error, which is harmless inside one
 * transaction. With several, a later one could drop what the failed one was to replace.
 */
export const opsToPsqlScript = (ops: readonly MigrationOp[]): string =>
  `${groupByTransaction(ops).length > 1 ? '\\set ON_ERROR_STOP on\n\n' : ''}${opsToSql(ops)}`;

/** Plain SQL for any client that stops at an error, in which what must commit together stands between BEGIN and COMMIT. */
export function opsToSql(ops: readonly MigrationOp[]): string {
  const parts = groupByTransaction(ops).flatMap(({ ops: group }) => {
    const statements = group.map(opToSql);
    return group.length > 1 ? ['BEGIN;', ...statements, 'COMMIT;'] : statements;
  });
  return parts.map((part) => `${part}\n`).join('\n');
}
