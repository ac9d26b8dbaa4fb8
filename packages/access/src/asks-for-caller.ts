import type { Routine } from '@sbtools/schema';
import { referencesOf } from '@sbtools/sql/code';
import type { Audit } from './audit.js';

const ASKS_CALLER = /^(current_setting|session_user|current_user|pg_has_role)$/;

/** Whether the function, or one that it calls, asks who the caller is. Comments do not count. */
export function asksForCaller(audit: Audit, routine: Routine): boolean {
  return [...audit.ownershipOf().usage.callTreeOf(routine)].some((each) => {
    const body = audit.index.reader.body(each);
    if (!body) return /auth\.(uid|jwt|role)\s*\(/.test(each.body);
    return referencesOf(body).calls.some(({ schema, name }) => schema === 'auth' || ASKS_CALLER.test(name));
  });
}
