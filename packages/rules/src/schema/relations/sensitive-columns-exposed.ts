import type { Evaluator } from '@sbtools/access';
import { granteesOf, isOpen, whoIs } from '@sbtools/access';
import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

const SENSITIVE =
  /(^|_)(password|passwd|password_hash|\w+_secret|secret_key|api_?key|private_key|(access|refresh|auth|session|reset|invit[a-z]+)_token|ssn|card_number|cvv|iban|passport_number)$/i;

export const sensitiveColumnsExposed: Rule = defineRule({
  code: 'SENSITIVE_COLUMNS_EXPOSED',
  severity: 'warning',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const sensitive = table.columns
        .filter(
          ({ name, type }) =>
            SENSITIVE.test(name.replace(/\B[A-Z]/g, '_$&')) && /^(text|varchar|bytea|uuid)/.test(type),
        )
        .map(({ name }) => name);
      if (sensitive.length === 0 || !audit.world.serves(table.schema)) return [];
      const readable = (caller: Evaluator): string[] =>
        sensitive.filter((name) => caller.privileges.onRelation(table, 'select')?.columns?.includes(name) ?? true);
      const callers = audit.callers.filter(
        (caller) => isOpen(caller.directTruth(table, 'select')) && readable(caller).length > 0,
      );
      if (callers.length === 0) return [];
      const { from } = granteesOf(audit, table, ['select']);
      const others = table.columns.filter(({ name }) => !sensitive.includes(name)).map(({ name }) => quoteIdent(name));
      const regrant =
        others.length > 0 ? `\ngrant select (${others.join(', ')}) on ${qualifiedName(table)} to ${from};` : '';
      return [
        {
          object: table,
          variant: sensitive.join(),
          message: `${whoIs(callers)} can read ${listed(sensitive)} in other people's rows of ${table.id}.`,
          fix: `revoke select on ${qualifiedName(table)} from ${from};${regrant}`,
        },
      ];
    }),
});
