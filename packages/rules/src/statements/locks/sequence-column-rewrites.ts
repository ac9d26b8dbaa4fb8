import { qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { addedColumn } from '../change-parts.js';
import { gradualColumnStages, inStages, madeName } from '../fix-sql.js';
import { fillingLater } from '../remedies/low-lock.js';

export const sequenceColumnRewrites: Rule = defineRule({
  code: 'SEQUENCE_COLUMN_REWRITES',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['sequenceColumn'],
  check(subject, work) {
    const added = addedColumn(subject);
    if (!added) return undefined;
    const { table, column } = added;
    const sequence = qualifiedName({ schema: table.schema, name: madeName([table.name, column.name], 'seq') });
    const [first = [], ...rest] = gradualColumnStages(
      table,
      column,
      column.type,
      `nextval(${quoteLiteral(sequence)}::regclass)`,
    );
    const owned = `alter sequence ${sequence} owned by ${qualifiedName(table)}.${quoteIdent(column.name)};`;
    const create = `create sequence ${sequence}${column.type === 'bigint' ? '' : ` as ${column.type}`};`;
    return {
      variant: column.name,
      message: `Numbering every row for ${column.name} rewrites ${work.table.id}. Reads and writes wait meanwhile.`,
      remedy: column.serial ? fillingLater(subject, table, [[first, owned].flat(), ...rest], [create]) : undefined,
      fix: inStages([create, first, owned].flat(), ...rest),
    };
  },
});
