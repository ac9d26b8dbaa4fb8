import { isCallable } from '@sbtools/access';
import { quoteIdent, routineSignature } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { advice, isCalledByPolicy, migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const ineffectiveRevoke: Rule = defineRule({
  code: 'INEFFECTIVE_REVOKE',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.notes.flatMap((note): Report[] => {
      const { kind, objectId, roles = [], privileges = [], through, file, line, column, endLine } = note;
      if (kind !== 'ineffective-revoke') return [];
      const what = listed(privileges.length > 3 ? ['its privileges'] : privileges);
      const report = { object: { id: objectId }, at: { file, line, column, endLine }, variant: [...roles].join() };
      if (through === 'global')
        return [
          {
            ...report,
            message:
              'A default privilege that holds everywhere cannot be revoked for one schema, so this changes nothing.',
            fix: '-- Repeat the statement without IN SCHEMA.',
          },
        ];
      if (through === 'table')
        return [
          {
            ...report,
            message: `${listed(roles)} keeps ${what} on these columns, through a grant on all of ${objectId}.`,
            fix: '-- Revoke it on the table, then grant it on the other columns.',
          },
        ];
      // Revoking from PUBLIC and anon is how a function is left to signed-in users.
      const isForSignedIn =
        roles.includes(through ?? '') &&
        !audit.callers.some(({ role, isAnonymous }) => isAnonymous && roles.includes(role));
      if (isForSignedIn) return [];
      const routine = audit.index.routine(objectId);
      // Nothing can call a trigger function, and the platform's functions are not the project's to close.
      if (objectId.includes('(') && !(routine && isCallable(routine))) return [];
      // Roles that the revoke did not name may hold EXECUTE only through PUBLIC.
      const others = audit.callers.filter(
        ({ role, privileges }) =>
          !roles.includes(role) && routine && privileges.onFunction(routine)?.via.join() === 'public',
      );
      const keep =
        routine && others.length > 0
          ? `grant execute on function ${routineSignature(routine)} to ${others.map(({ role }) => quoteIdent(role)).join(', ')};\n`
          : '';
      const grantees = [...new Set([through ?? 'public', ...roles])].map(quoteIdent).join(', ');
      return [
        {
          ...report,
          message: `After this revoke, ${listed(roles)} still ${roles.length > 1 ? 'hold' : 'holds'} ${what} on ${objectId}, through ${through === 'public' ? 'PUBLIC' : roles.includes(through ?? '') ? 'a direct grant' : `the role ${through}`}.`,
          ...(!routine
            ? advice(`Revoke it from ${grantees}`)
            : isCalledByPolicy(routine, audit)
              ? advice(
                  'Policies call it with the rights of whoever queries, so move it to a schema that the API cannot use instead',
                )
              : migration(
                  'Finish the revoke',
                  `${keep}revoke execute on function ${routineSignature(routine)} from ${grantees};`,
                )),
        },
      ];
    }),
});
