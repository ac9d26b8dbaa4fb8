import { qualifiedName, quoteIdent, type Sequence } from '@sbtools/schema';
import { differs } from '../collections.js';
import { columnKey, mentionKey, ownerKey, relationName, schemaKey, sequenceKey, tableKey } from '../keys.js';
import { convertible, defineKind, replacedIf } from '../object-kind.js';
import { words } from '../sql-text.js';
import { type Key, type Step, step } from '../step.js';
import { ownedAccess } from './access.js';
import { catchUp, chosenOptions, optionsToSet, withinRange } from './sequence-options.js';

const ownershipKey = ({ id }: Sequence): Key => `owned-by:${id}`;

export const sequences = defineKind<Sequence>({
  phase: 'sequence',
  list: ({ graph }) => graph.sequences,
  facts: ({ id, schema, name, ownedBy }) => ({
    key: sequenceKey(id),
    id,
    dependsOn: [schemaKey(schema)],
    names: [relationName(id)],
    mention: mentionKey('relation', name),
    ...(ownedBy && { parent: columnKey(ownedBy.table, ownedBy.column), table: ownedBy.table }),
  }),
  access: (sequence, plan) => ({
    ...ownedAccess(sequence, qualifiedName(sequence), 'SEQUENCE', 'SEQUENCE'),
    ownerFollows: plan.fateOf(ownershipKey(sequence)) === 'kept' ? tableKey(sequence.ownedBy?.table ?? '') : undefined,
  }),
  create(sequence) {
    const head = words('CREATE', sequence.unlogged && 'UNLOGGED', 'SEQUENCE', qualifiedName(sequence));
    return [
      step(
        'createSequence',
        words(head, sequence.type !== 'bigint' && `AS ${sequence.type}`, ...chosenOptions(sequence)),
      ),
    ];
  },
  alter(before, after) {
    const name = qualifiedName(after);
    const options = words(before.type !== after.type && `AS ${after.type}`, ...optionsToSet(before, after));
    const steps: Step[] = [];
    if (options)
      steps.push(step('alterSequence', withinRange(`ALTER SEQUENCE ${name} ${options}`, name, before, after)));
    if (before.unlogged !== after.unlogged) {
      steps.push(
        step('alterSequence', `ALTER SEQUENCE ${name} SET ${after.unlogged ? 'UNLOGGED' : 'LOGGED'}`, {
          phase: 'late',
        }),
      );
    }
    return steps;
  },
  drop(sequence, plan) {
    const { ownedBy } = sequence;
    const isSucceeded = ownedBy && plan.to.column(ownedBy.table, ownedBy.column)?.identity !== undefined;
    const loss: Step = {
      phase: 'dropData',
      reasons: ['DROPS_SEQUENCE'],
      irreversible: 'it would start again from its first value',
    };
    return [step('dropSequence', `DROP SEQUENCE ${qualifiedName(sequence)}`, isSucceeded ? {} : loss)];
  },
});

/** OWNED BY. A sequence and its table must have one owner for as long as they are tied. */
export const sequenceOwnerships = defineKind<{ sequence: Sequence; table: string; column: string }>({
  phase: 'column',
  list: ({ graph }) =>
    graph.sequences.flatMap((sequence) => (sequence.ownedBy ? [{ sequence, ...sequence.ownedBy }] : [])),
  facts: ({ sequence, table, column }) => ({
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
    const tie = step('alterSequence', `ALTER SEQUENCE ${name} OWNED BY ${holder}.${quoteIdent(column)}`, { needs });
    const { type = '', default: filler } = plan.to.column(table, column) ?? {};
    const holdsNumbers =
      plan.from.column(table, column) && /^(smallint|integer|bigint)$/.test(type) && filler?.startsWith('nextval(');
    return holdsNumbers && plan.isNew(sequenceKey(sequence.id))
      ? [tie, catchUp(name, sequence, holder, column)]
      : [tie];
  },
  drop: ({ sequence, table }) => [
    step('alterSequence', `ALTER SEQUENCE ${qualifiedName(sequence)} OWNED BY NONE`, {
      releases: [ownerKey(sequenceKey(sequence.id)), ownerKey(tableKey(table))],
    }),
  ],
});
