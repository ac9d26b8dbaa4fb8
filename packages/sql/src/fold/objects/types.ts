import {
  type Column,
  type Constraint,
  type DomainType,
  type EnumType,
  memberId,
  quoteLiteral,
  type UserType,
} from '@sbtools/schema';
import type { AlterTable, ChangeOf, ColumnDefinition, ConstraintDefinition, Name } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { bindingOf, boundFields, implied, joinSql } from '../binding/bound-sql.js';
import type { FoldState } from '../state/fold-state.js';
import { placed } from '../state/store.js';
import { newAcl, withOwner } from './acl.js';
import { defaultFields, typeFields } from './columns.js';
import { dropParts } from './drop-parts.js';
import { implicitName } from './implicit-names.js';
import { changeColumn, replaceNamed } from './members.js';
import { isAssumed, likelySchema, placeFor, requireType } from './require.js';

export function requireUserType(state: FoldState, name: Name): UserType | undefined {
  return (
    state.catalog.type(name) ??
    state.problems.missing({ noun: 'type', ...placed(likelySchema(state, name), name.name) })
  );
}

const attribute = (state: FoldState, { name, type, collation }: ColumnDefinition): Column => ({
  name,
  nullable: true,
  collation,
  ...typeFields(state, type),
});

export function createType(state: FoldState, change: ChangeOf<'createType'>): undefined {
  const place = placeFor(state, change.type);
  const relation = state.store.get('table', place.id) ?? state.store.get('view', place.id);
  const existing = state.store.get('type', place.id) ?? (relation && !isAssumed(relation) ? relation : undefined);
  if (existing) {
    const fix = 'Remove the statement, or put it in a DO block that handles duplicate_object.';
    return state.problems.duplicate('type', place.id, existing, fix);
  }
  state.problems.createdLate(place.id);
  const common = { ...place, ...newAcl(state, 'types', place.schema) };
  if (change.form === 'enum') state.create('type', { ...common, kind: 'enum', labels: change.labels });
  if (change.form === 'composite') {
    state.create('type', {
      ...common,
      kind: 'composite',
      attributes: change.attributes.map((each) => attribute(state, each)),
    });
  }
  if (change.form === 'range') {
    const { type: subtype, dependency } = requireType(state, change.subtype);
    state.create('type', {
      ...common,
      kind: 'range',
      subtype,
      options: change.options,
      ...boundFields({ implied: implied([dependency]) }),
    });
  }
  if (change.form !== 'domain') return;
  const { notNull, collation } = change.base;
  const base = typeFields(state, change.base.type);
  const fields = {
    baseType: base.type,
    nullable: !notNull,
    collation,
    ...defaultFields(state, base, change.base.default),
  };
  state.create('type', { ...common, kind: 'domain', constraints: [], ...fields });
  for (const constraint of change.constraints) addDomainConstraint(state, place.id, constraint);
}

function addDomainConstraint(state: FoldState, id: string, written: ConstraintDefinition): undefined {
  const domain = state.store.get('type', id);
  if (domain?.kind !== 'domain' || !written.expression) return;
  const name = written.name ?? implicitName(state, domain, [], 'check');
  const existing = domain.constraints.find((each) => each.name === name);
  if (existing) return state.problems.duplicate('constraint', `${id}.${name}`, existing, 'Choose another name.', id);
  const expression = bind(state, written.expression);
  const fields = boundFields(
    { definition: joinSql(['CHECK (', expression, ')']), expression },
    { facts: written.expression },
  );
  const constraint: Constraint = {
    name,
    type: 'check',
    columns: [],
    notValid: written.notValid,
    ...fields,
    ...state.made(),
  };
  state.change('type', domain, { constraints: [...domain.constraints, constraint] });
}

export function alterDomain(state: FoldState, change: ChangeOf<'alterDomain'>): undefined {
  const domain = requireUserType(state, change.type);
  if (domain?.kind !== 'domain') return;
  const set = (patch: Partial<DomainType>): undefined => void state.change('type', domain, patch);
  if (change.action === 'setDefault')
    return set(defaultFields(state, { ...domain, type: domain.baseType }, change.default));
  if (change.action === 'setNotNull' || change.action === 'dropNotNull')
    return set({ nullable: change.action === 'dropNotNull' });
  if (change.action === 'addConstraint') return addDomainConstraint(state, domain.id, change.constraint);
  const { name } = change;
  const item = domain.constraints.find((each) => each.name === name);
  if (!item && change.action === 'dropConstraint' && change.ifExists) return state.skip();
  if (!item)
    return state.problems.missing({
      noun: 'constraint',
      id: memberId(domain.schema, domain.name, name),
      name,
      holder: domain,
    });
  if (change.action === 'dropConstraint')
    return dropParts(state, [{ holder: { kind: 'type', object: domain }, member: { list: 'constraints', item } }], {});
  set({ constraints: replaceNamed(domain.constraints, name, (each) => ({ ...each, notValid: undefined })) });
}

export function alterComposite(state: FoldState, change: AlterTable): undefined {
  const type = requireUserType(state, change.table);
  if (type && change.action === 'setOwner') state.change('type', type, withOwner(type, state.role(change.owner)));
  if (type?.kind !== 'composite' || !('column' in change)) return;
  const set = (attributes: Column[]): undefined => void state.change('type', type, { attributes });
  if (change.action === 'addColumn') return set([...type.attributes, attribute(state, change.column)]);
  const name = change.column;
  const item = type.attributes.find((each) => each.name === name);
  if (!item && change.action === 'dropColumn' && change.ifColumnExists) return state.skip();
  if (!item) return state.problems.missing({ noun: 'column', id: `${type.id}.${name}`, name, holder: type });
  if (change.action === 'dropColumn')
    dropParts(state, [{ holder: { kind: 'type', object: type }, member: { list: 'attributes', item } }], change);
  if (change.action === 'setType')
    set(replaceNamed(type.attributes, name, () => attribute(state, { ...change, name })));
}

function hasLabel(state: FoldState, type: EnumType, label: string): boolean {
  if (type.labels.includes(label)) return true;
  return state.problems.missing({ noun: 'enum label', id: `${type.id}.${label}`, name: label, holder: type }) ?? false;
}

function isNewLabel(state: FoldState, type: EnumType, label: string): boolean {
  if (!type.labels.includes(label)) return true;
  const existing = { uncertain: type.uncertain, origin: type.origin && { file: '' } };
  state.problems.duplicate('enum label', `${type.id}.${label}`, existing, 'Use ADD VALUE IF NOT EXISTS.', type.id);
  return false;
}

export function addEnumLabel(
  state: FoldState,
  { type: name, label, before, after, ifNotExists }: ChangeOf<'addEnumLabel'>,
): undefined {
  const type = requireUserType(state, name);
  if (type?.kind !== 'enum') return;
  if (ifNotExists && type.labels.includes(label)) return state.skip();
  if (!isNewLabel(state, type, label)) return;
  const neighbour = before ?? after;
  const isPlaced = neighbour !== undefined && hasLabel(state, type, neighbour);
  const position = isPlaced ? type.labels.indexOf(neighbour) + Number(before === undefined) : type.labels.length;
  state.change('type', type, { labels: type.labels.toSpliced(position, 0, label) });
}

export function renameEnumLabel(state: FoldState, { type: name, label, to }: ChangeOf<'renameEnumLabel'>): undefined {
  const type = requireUserType(state, name);
  if (type?.kind !== 'enum' || !hasLabel(state, type, label) || !isNewLabel(state, type, to)) return;
  state.change('type', type, { labels: type.labels.map((each) => (each === label ? to : each)) });
  for (const table of state.store.find('uses', type.id, 'table')) {
    for (const column of table.columns) {
      const [old, next] = [quoteLiteral(label), quoteLiteral(to)];
      if (!column.default?.startsWith(old) || state.catalog.type(column.type)?.id !== type.id) continue;
      const text = next + column.default.slice(old.length);
      const shift = next.length - old.length;
      const sites = (bindingOf(column)?.sites.default ?? []).map((site) => ({
        ...site,
        at: site.at + shift,
        end: site.end + shift,
      }));
      changeColumn(state, table, column.name, () => boundFields({ default: { text, sites } }, { holder: column }));
    }
  }
}
