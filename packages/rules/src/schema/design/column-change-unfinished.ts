import { tableIdOf } from '@sbtools/schema';
import { shellQuote } from '@sbtools/sdk';
import { replacedColumns } from '../../column-sync.js';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const columnChangeUnfinished: Rule = defineRule({
  code: 'COLUMN_CHANGE_UNFINISHED',
  severity: 'info',
  category: 'hygiene',
  target: 'schema',
  check: ({ graph }) =>
    graph.tables.flatMap((table) =>
      replacedColumns(
        table,
        () => graph.triggers.filter((trigger) => tableIdOf(trigger) === table.id),
        (id) => graph.functions.find((routine) => routine.id === id),
      ).map(
        ({ from, to }): Report => ({
          object: { id: `${table.id}.${from}`, origin: table.columns.find(({ name }) => name === to)?.origin },
          message: `${to} is ready to replace ${table.id}.${from}. Until it does, every write stores both.`,
          fix: `-- sbt change-column --entity ${shellQuote(table.id)} --name ${shellQuote(from)} --finish`,
        }),
      ),
    ),
});
