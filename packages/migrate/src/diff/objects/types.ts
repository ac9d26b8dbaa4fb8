import { type Dependency, qualifiedName, quoteIdent, type UserType } from '@sbtools/schema';
import { type DiffAction, sqlAction, unsupported } from '../action.js';
import { type IndexedGraph, typeIdOf } from '../indexed-graph.js';
import { mentionKey, relationName, schemaKey, storedKey, typeKey, typeName } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { interimName } from '../sql-text.js';
import { ownedAccess } from './access.js';
import { alterComposite, canAlterComposite, createComposite } from './composites.js';
import { alterDomainNullability, canAlterDomain, createDomain } from './domains.js';
import { alterEnum, canAlterEnum, createEnum } from './enums.js';
import { createRange } from './ranges.js';

const keywordOf = ({ kind }: UserType): string => (kind === 'domain' ? 'DOMAIN' : 'TYPE');

function dependenciesOf(type: UserType): Dependency[] {
  const own = type.dependsOn ?? [];
  if (type.kind === 'composite') return [...own, ...type.attributes.flatMap((attribute) => attribute.dependsOn ?? [])];
  // A domain's default is a separate object in the plan, with its own dependencies.
  return type.kind === 'domain' ? own.filter(({ kind }) => kind !== 'function' && kind !== 'sequence') : own;
}

function canAlter(before: UserType, after: UserType, from: IndexedGraph): boolean {
  if (before.kind === 'enum' && after.kind === 'enum') return canAlterEnum(before, after);
  if (before.kind === 'domain' && after.kind === 'domain') return canAlterDomain(before, after, from);
  if (before.kind === 'composite' && after.kind === 'composite') return canAlterComposite(before, after, from);
  return before.kind === 'range' && after.kind === 'range' && createRange(before) === createRange(after);
}

function createSql(type: UserType, plan: Plan): string {
  if (type.kind === 'enum') return createEnum(type);
  if (type.kind === 'domain') return createDomain(type, plan);
  return type.kind === 'composite' ? createComposite(type) : createRange(type);
}

/** A type that columns still use is renamed first, and dropped once they are converted. */
function drop(type: UserType, plan: Plan): DiffAction[] {
  const [keyword, key] = [keywordOf(type), typeKey(type.id)];
  const dropAs = (name: string): DiffAction =>
    sqlAction('dropType', `DROP ${keyword} ${qualifiedName({ schema: type.schema, name })}`, {
      removes: [storedKey(key)],
    });
  if (!plan.isBlocking(key) || !plan.from.storedTypes.has(type.id)) return [dropAs(type.name)];
  if (type.kind === 'range') return [unsupported('a range type cannot be redefined while columns hold its values')];
  const aside = interimName(type.name, 'old');
  const note = `PostgreSQL cannot make this change to ${type.id} in place, so the type is made anew and its values converted.`;
  return [
    sqlAction('renameObject', `ALTER ${keyword} ${qualifiedName(type)} RENAME TO ${quoteIdent(aside)}`, { note }),
    dropAs(aside),
  ];
}

export const types = defineKind<UserType>({
  phase: 'type',
  holdsValues: true,
  list: ({ graph }) => graph.types,
  info(type, side) {
    const multirange = type.kind === 'range' ? typeIdOf(type.options?.multirange_type_name ?? '') : undefined;
    return {
      key: typeKey(type.id),
      id: type.id,
      dependsOn: [schemaKey(type.schema), ...side.keysOf(dependenciesOf(type))],
      names: [typeName(type.id), type.kind === 'composite' ? relationName(type.id) : typeName(multirange ?? type.id)],
      mention: mentionKey('relation', type.name),
    };
  },
  access: (type) => ({
    ...ownedAccess(type, qualifiedName(type), keywordOf(type), 'TYPE'),
    ...(type.kind === 'composite' && {
      columns: { id: type.id, relation: qualifiedName(type), list: type.attributes },
    }),
  }),
  compare: (before, after, { from }) => replacedIf(!canAlter(before, after, from)),
  create: (type, plan) => [sqlAction('createType', createSql(type, plan))],
  alter(before, after, plan) {
    if (before.kind === 'enum' && after.kind === 'enum') return alterEnum(before, after);
    if (before.kind === 'domain' && after.kind === 'domain') return alterDomainNullability(before, after, plan);
    return before.kind === 'composite' && after.kind === 'composite' ? alterComposite(before, after) : [];
  },
  drop,
});
