import { defineRule, type Rule } from '../../define-rule.js';

export const secretInMigration: Rule = defineRule({
  code: 'SECRET_IN_MIGRATION',
  severity: 'error',
  category: 'hardening',
  target: 'file',
  check: ({ facts }) =>
    facts.secrets.map(({ kind, line, column }, index) => ({
      severity: kind === 'a password' ? 'warning' : 'error',
      at: { line, column, endLine: line },
      variant: `${kind} ${index + 1}`,
      message: `This looks like ${kind}. Anyone who can read the repository, or the migration history table, has it.`,
      fix: '-- Rotate it, keep the new one in Vault, and read it from vault.decrypted_secrets.',
    })),
});
