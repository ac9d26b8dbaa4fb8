import { qualifiedName, quoteIdent, type Sequence } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { differs } from '../collections.js';
import { columnKey, mentionKey, ownerKey, relationName, schemaKey, sequenceKey, tableKey } from '../keys.js';
import { convertible, defineKind, replacedIf } from '../object-kind.js';
import { words } from '../sql-text.js';
import { ownedAccess } from './access.js';
import { nonDefaultOptions, optionsToSet, withinRange } from './sequence-options.js';

const ownershipKey = ({ id }: Sequence): Key => `owned-by:${id}`;

export const sequences = defineKind<Sequence>({
  phase: 'sequence',
  list: ({ graph }) => graph.sequences,
  info: ({ id, schema, name, ownedBy }) => ({
    key: sequenceKey(id),
    id,
    dependsOn: [schemaKey(schema)],
    names: [relationName(id)],
    mention: mentionKey('relation', name),
    ...(ownedBy && { parent: columnKey(ownedBy.table, ownedBy.column), table: ownedBy.table }),
  }),
  access: (sequence, plan) => ({
    ...ownedAccess(sequence, qualifiedName(sequence), 'SEQUENCE', 'SEQUENCE'),
    ownerFollows:
      plan.changeOf(ownershipKey(sequence)) === 'kept' ? tableKey(sequence.ownedBy?.table ?? '') : undefined,
  }),
  create(sequence) {
    const head = words('CREATE', sequence.unlogged && 'UNLOGGED', 'SEQUENCE', qualifiedName(sequence));
    return [
      sqlAction(
        'createSequence',
        words(head, sequence.type !== 'bigint' && `AS ${sequence.type}`, ...nonDefaultOptions(sequence)),
      ),
    ];
  },
  alter(before, after) {
    const name = qualifiedName(after);
    const options = words(before.type !== after.type && `AS ${after.type}`, ...optionsToSet(before, after));
    const actions: DiffAction[] = [];
    if (options)
      actions.push(sqlAction('alterSequence', withinRange(`ALTER SEQUENCE ${name} ${options}`, name, before, after)));
    if (before.unlogged !== after.unlogged) {
      actions.push(
        sqlAction('alterSequence', `ALTER SEQUENCE ${name} SET ${after.unlogged ? 'UNLOGGED' : 'LOGGED'}`, {
          phase: 'late',
        }),
      );
    }
    return actions;
  },
  drop(sequence, plan) {
    const { ownedBy } = sequence;
    const isReplacedByIdentity = ownedBy && plan.to.column(ownedBy.table, ownedBy.column)?.identity !== undefined;
    const loss: DiffAction = {
      phase: 'dropData',
      reasons: ['DROPS_SEQUENCE'],
      irreversible: 'it would start again from its first value',
    };
    return [sqlAction('dropSequence', `DROP SEQUENCE ${qualifiedName(sequence)}`, isReplacedByIdentity ? {} : loss)];
  },
});

/** OWNED BY. A sequence and its table must have one owner for as long as they are tied. */
export const sequenceOwnerships = defineKind<{ sequence: Sequence; table: string; column: string }>({
  phase: 'column',
  list: ({ graph }) =>
    graph.sequences.flatMap((sequence) => (sequence.ownedBy ? [{ sequence, ...sequence.ownedBy }] : [])),
  info: ({ sequence, table, column }) => ({
    key: ownershipKey(sequence),
    id: sequence.id,
    table,
    parent: sequenceKey(sequence.id),
    dependsOn: [sequenceKey(sequence.id), columnKey(table, column)],
  }),
  compare: (before, after) => replacedIf(differs(before.sequence.ownedBy, after.sequence.ownedBy)),
  react: convertible,
  create({ sequence, table, column }, plan) {
    const [name, holder] = [qualifiedName(sequence), plan.to.nameOf(table)];
    const needs = [ownerKey(sequenceKey(sequence.id)), ownerKey(tableKey(table))];
    return [sqlAction('alterSequence', `ALTER SEQUENCE ${name} OWNED BY ${holder}.${quoteIdent(column)}`, { needs })];
  },
  drop: ({ sequence, table }) => [
    sqlAction('alterSequence', `ALTER SEQUENCE ${qualifiedName(sequence)} OWNED BY NONE`, {
      releases: [ownerKey(sequenceKey(sequence.id)), ownerKey(tableKey(table))],
    }),
  ],
});
