import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedConstraint, findColumn } from '../change-parts.js';

export const uniqueMayFail: Rule = defineRule({
  code: 'UNIQUE_MAY_FAIL',
  severity: 'info',
  category: 'broken',
  target: 'statement',
  on: ['createIndex', 'alterTable'],
  check(subject) {
    const { change, catalog, isOld } = subject;
    const added = addedConstraint(subject, 'unique', 'primary_key')?.constraint;
    if (added?.temporal) return undefined;
    const key =
      added?.columns ??
      (change.kind === 'createIndex' && change.unique && !change.where
        ? change.keys.map(({ column }) => column ?? '')
        : []);
    const table = catalog.table(change.table);
    if (!table || !isOld(table) || key.length === 0 || !key.every((name) => isOld(findColumn(table, name))))
      return undefined;
    const keys = [
      ...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
      ...table.indexes.filter((index) => index.unique && !index.predicate),
    ];
    if (keys.some(({ columns }) => columns.every((name) => key.includes(name)))) return undefined;
    const list = key.map(quoteIdent).join(', ');
    return {
      objectId: table.id,
      variant: key.join(),
      message: `This fails if two rows of ${table.id} share ${listed(key)}. sbt migrate plan counts them.`,
      fix: `select ${list}, count(*) from ${qualifiedName(table)} group by ${list} having count(*) > 1;`,
    };
  },
});
