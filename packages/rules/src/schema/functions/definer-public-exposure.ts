import {
  asksForCaller,
  deedsOf,
  executorsOf,
  isBoundToHidden,
  revokeExecute,
  rolesOf,
  verbsOf,
  whoIs,
} from '@sbtools/access';
import { COMMANDS } from '@sbtools/schema/access';
import { listed } from '@sbtools/sdk/wording';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const definerPublicExposure: Rule = defineRule({
  code: 'DEFINER_PUBLIC_EXPOSURE',
  severity: 'warning',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.functions.flatMap((routine): Report[] => {
      const isDefiner = routine.security === 'definer';
      const executors = isDefiner
        ? executorsOf(audit, routine)
        : (routine.standardBody ? executorsOf(audit, routine) : []).filter((caller) =>
            isBoundToHidden(routine, caller),
          );
      const leaking = executors.filter((caller) => deedsOf(audit, routine, caller).touches.length > 0);
      if (leaking.length > 0) {
        const touches = leaking.flatMap((caller) => deedsOf(audit, routine, caller).touches);
        const deeds = COMMANDS.flatMap((command) => {
          const tables = [...new Set(touches.filter((touch) => touch.command === command).map(({ table }) => table))];
          return tables.length > 0
            ? `${verbsOf([command])} rows ${command === 'insert' ? 'to' : 'of'} ${listed(tables.length > 3 ? [...tables.slice(0, 3), 'others'] : tables)}`
            : [];
        });
        const passesNull = leaking.length < executors.length && leaking.every(({ caller }) => caller.isAnonymous);
        const passesNew = leaking.some((caller) => deedsOf(audit, routine, caller).needsNewUser);
        const cause = passesNew
          ? 'Its check comes out NULL for a user who has only just signed up, and lets them through.'
          : passesNull
            ? 'Its check of the caller comes out NULL when there is none, and lets them through.'
            : leaking.every((caller) => deedsOf(audit, routine, caller).checksOther)
              ? 'It checks the caller, but not that those rows belong to them or to their tenant.'
              : 'Nothing ties those rows to the caller.';
        // It stays a warning: the database may have what the migrations lack.
        const fault = leaking.map((caller) => deedsOf(audit, routine, caller).fault).find(Boolean);
        return [
          {
            object: routine,
            category: fault ? 'hardening' : 'exposure',
            variant: rolesOf(leaking).join(),
            message: `${whoIs(leaking)} can call ${routine.id}, which ${isDefiner ? "has its owner's rights" : "is bound to something with its owner's rights"}, to ${deeds.join(', and to ')}. ${cause}${fault ? ` As the migrations stand it may fail first, because ${fault}.` : ''}`,
            fix: `-- Check the caller in its body, or:\n${revokeExecute(routine, leaking)}`,
          },
        ];
      }
      if (!isDefiner || executors.length === 0 || !audit.world.serves(routine.schema) || asksForCaller(audit, routine))
        return [];
      return [
        {
          object: routine,
          category: 'hardening',
          variant: rolesOf(executors).join(),
          message: `${whoIs(executors)} can call ${routine.id}, which has its owner's rights and never asks who is calling.`,
          fix: revokeExecute(routine, executors),
        },
      ];
    }),
});
