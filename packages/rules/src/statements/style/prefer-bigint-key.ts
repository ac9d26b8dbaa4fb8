import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

export const preferBigintKey: Rule = defineRule({
  code: 'PREFER_BIGINT_KEY',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'statement',
  on: ['createTable', 'alterTable'],
  check(subject) {
    const { change } = subject;
    const key =
      'constraints' in change ? change.constraints.find(({ type }) => type === 'primary_key')?.columns : undefined;
    return declaredColumns(subject)
      .filter(
        ({ name, type, serial, identity }) =>
          ['integer', 'smallint'].includes(type) && (serial || identity || key?.join() === name),
      )
      .map(({ id, type }) => ({
        objectId: id,
        message: `${id} is a key of type ${type}. Widening it once it runs out rewrites the table. Use bigint.`,
      }));
  },
});
