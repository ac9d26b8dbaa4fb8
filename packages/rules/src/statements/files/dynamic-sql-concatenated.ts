import type { Instruction, Term } from '@sbtools/sql/changes';
import { defineRule, type Rule } from '../../define-rule.js';

export const dynamicSqlConcatenated: Rule = defineRule({
  code: 'DYNAMIC_SQL_CONCATENATED',
  severity: 'info',
  category: 'hardening',
  target: 'statement',
  on: ['do'],
  check: ({ change }) =>
    runsConcatenation(change.program.body) && {
      message: 'This block pastes unquoted values into SQL. A name or value with a quote in it changes the statement.',
      fix: '-- Use format() with %I for names and %L for values.',
    },
});

function runsConcatenation(body: Instruction[]): boolean {
  return body.some((instruction) => {
    if (instruction.run === 'execute') return 'operator' in instruction.sql && pastesVariable(instruction.sql);
    if (instruction.run === 'if') return instruction.branches.some((branch) => runsConcatenation(branch.body));
    if (instruction.run === 'block') return runsConcatenation(instruction.program.body);
    return instruction.run === 'loop' && runsConcatenation(instruction.body);
  });
}

const pastesVariable = (term: Term): boolean =>
  'path' in term || ('operator' in term && term.operator === '||' && term.operands.some(pastesVariable));
