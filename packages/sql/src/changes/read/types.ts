import { type Ast, listOf, namesOf, nodeAs, scalarOf, typeText } from '../../text/index.js';
import type { DomainAction } from '../model/index.js';
import { columnOf } from './columns.js';
import { constraintOf } from './constraints.js';
import { expressionOf } from './expressions.js';
import { nameOf, optionMap, optionsOf, type Readers, relationName } from './nodes.js';
import type { Source } from './source.js';

function domainAction({ subtype, name = '', def, missing_ok }: Ast.AlterDomainStmt, source: Source): DomainAction {
  if (subtype === 'T')
    return {
      action: 'setDefault',
      default: def && expressionOf(source, def, [source.seek(0, 'default') + 1, source.tokens.length]),
    };
  if (subtype === 'N') return { action: 'dropNotNull' };
  if (subtype === 'X') return { action: 'dropConstraint', name, ifExists: missing_ok };
  if (subtype === 'V') return { action: 'validateConstraint', name };
  const constraint = constraintOf(source, nodeAs(def, 'Constraint') ?? {});
  return constraint ? { action: 'addConstraint', constraint } : { action: 'setNotNull' };
}

export const TYPE_READERS: Readers = {
  CreateEnumStmt: ({ typeName, vals = [] }) => ({
    kind: 'createType',
    type: nameOf(typeName),
    form: 'enum',
    labels: vals.map((label) => scalarOf(label) ?? ''),
  }),
  CompositeTypeStmt: ({ typevar, coldeflist }, source) => ({
    kind: 'createType',
    type: relationName(typevar),
    form: 'composite',
    attributes: listOf(coldeflist, 'ColumnDef').map((each) => columnOf(source, each).column),
  }),
  CreateDomainStmt({ domainname, ...definition }, source) {
    const { column: base, constraints } = columnOf(source, { colname: namesOf(domainname).at(-1), ...definition });
    return { kind: 'createType', type: nameOf(domainname), form: 'domain', base, constraints };
  },
  CreateRangeStmt: ({ typeName, params }) => ({
    kind: 'createType',
    type: nameOf(typeName),
    form: 'range',
    subtype: typeText(nodeAs(optionMap(params).get('subtype'), 'TypeName')),
    options: optionsOf(params?.filter((each) => nodeAs(each, 'DefElem')?.defname !== 'subtype')),
  }),
  AlterEnumStmt({ typeName, oldVal, newVal: label = '', newValNeighbor, newValIsAfter, skipIfNewValExists }) {
    const type = nameOf(typeName);
    if (oldVal !== undefined) return { kind: 'renameEnumLabel', type, label: oldVal, to: label };
    return {
      kind: 'addEnumLabel',
      type,
      label,
      [newValIsAfter ? 'after' : 'before']: newValNeighbor,
      ifNotExists: skipIfNewValExists,
    };
  },
  AlterDomainStmt: (node, source) => ({
    kind: 'alterDomain',
    type: nameOf(node.typeName),
    ...domainAction(node, source),
  }),
};
