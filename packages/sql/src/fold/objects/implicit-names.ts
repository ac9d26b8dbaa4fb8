import { generatedName, objectId } from '@sbtools/schema';
import type { FoldState } from '../state/fold-state.js';

/** An index's column names, with repeats numbered. */
function distinct(labels: readonly string[]): string[] {
  const used: string[] = [];
  for (const label of labels) {
    let name = label;
    for (let number = 1; used.includes(name); number++) name = `${label}${number}`;
    used.push(name);
  }
  return used;
}

function isRelationName({ catalog }: FoldState, schema: string, name: string): boolean {
  const id = objectId(schema, name);
  return (
    Boolean(catalog.relation(id) ?? catalog.index({ schema, name })) ||
    catalog.store.get('type', id)?.kind === 'composite'
  );
}

function isConstraintName({ store }: FoldState, schema: string, name: string): boolean {
  return [...store.find('constraint', name, 'table'), ...store.find('constraint', name, 'type')].some(
    (holder) =>
      holder.schema === schema && 'constraints' in holder && holder.constraints.some((each) => each.name === name),
  );
}

export type NameLabel = 'pkey' | 'key' | 'excl' | 'fkey' | 'check' | 'not_null' | 'idx' | 'seq';

/** The name that PostgreSQL makes up for a constraint, an index or a sequence. */
export function implicitName(
  state: FoldState,
  holder: { schema: string; name: string },
  columns: readonly string[],
  label: NameLabel,
): string {
  const isRelation = label !== 'fkey' && label !== 'check' && label !== 'not_null';
  const isConstraint = label !== 'idx' && label !== 'seq';
  const middle = label === 'pkey' ? '' : distinct(columns).join('_');
  const notNulls = state.catalog.table(holder)?.columns.map(({ notNull }) => notNull?.name) ?? [];
  for (let attempt = 0; ; attempt++) {
    const name = generatedName(holder.name, middle, attempt === 0 ? label : `${label}${attempt}`);
    const isTaken =
      (isRelation && isRelationName(state, holder.schema, name)) ||
      (isConstraint && (isConstraintName(state, holder.schema, name) || notNulls.includes(name)));
    if (!isTaken) return name;
  }
}
