// How PostgREST chooses the function for a call, after `findProc` in its Plan.hs.
import type { Argument, Routine } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import type { Keys } from '../request.js';
import { checkSelectsAndFilters } from './columns.js';
import { requireOfRole, whoCalls } from './permissions.js';
import type { RequestCheck } from './request-check.js';

const inputsOf = ({ args }: Routine): Argument[] => args.filter(({ mode }) => mode !== 'out' && mode !== 'table');

function accepts(routine: Routine, { keys, isOpen }: Keys): boolean {
  const [inputs, given] = [inputsOf(routine), keys.map(({ text }) => text)];
  const hasRequired =
    isOpen || inputs.every(({ name = '', default: fallback }) => fallback !== undefined || given.includes(name));
  return hasRequired && given.every((key) => inputs.some(({ name }) => name === key));
}

/** A function of one unnamed json argument takes the whole body, if no other fits. */
function takesWholeBody(routine: Routine): boolean {
  const [only, other] = inputsOf(routine);
  return !other && only?.name === undefined && /^jsonb?$/.test(only?.type ?? '');
}

export function checkFunctionCall(check: RequestCheck): void {
  const { request, api } = check;
  const objectId = `${request.schema}.${request.name}`;
  check.uses.push({ objectId, command: 'call', at: request.at });
  const overloads = api.catalog.functions(request).filter(({ kind }) => kind === 'function');
  for (const args of request.rows) {
    const named = overloads.filter((routine) => accepts(routine, args));
    const matches = named.length > 0 ? named : overloads.filter(takesWholeBody);
    const [routine] = matches;
    const given = args.keys.length > 0 ? listed(args.keys.map(({ text }) => text)) : 'no arguments';
    if (!routine) {
      const signatures = overloads.map(
        (each) =>
          `(${inputsOf(each)
            .map(({ name = '?' }) => name)
            .join(', ')})`,
      );
      const what =
        overloads.length === 0
          ? `needs the function ${objectId}, which does not exist`
          : `gives ${objectId} ${given}, but it takes ${signatures.join(' or ')}`;
      const fix = 'Keep the old function, or give new arguments defaults, until no deployed code calls it this way.';
      check.report({ code: 'CLIENT_MISSING_FUNCTION', objectId, what, fix, mayBeByHand: true });
    } else if (matches.length === 1) checkChosen(check, routine);
    else if (!args.isOpen) {
      const what = `gives ${given}, which fits ${listed(matches.map(({ id }) => id))}, so PostgREST cannot choose`;
      check.report({
        code: 'CLIENT_AMBIGUOUS_FUNCTION',
        objectId,
        what,
        fix: 'Drop the older overload, or give the arguments other names.',
      });
    }
  }
}

function checkChosen(check: RequestCheck, routine: Routine): void {
  const what = `needs EXECUTE on ${routine.id}, which ${whoCalls(check)} does not have`;
  const fix = 'Grant it, or make the call from a server with the service key.';
  requireOfRole(check, (role) => role.onFunction(routine) !== undefined, {
    code: 'CLIENT_DENIED',
    objectId: routine.id,
    what,
    fix,
  });
  const { catalog } = check.api;
  const returned = routine.returns.replaceAll('"', '');
  const relation = catalog.table(returned) ?? catalog.view(returned);
  if (relation) checkSelectsAndFilters(check, relation);
}
