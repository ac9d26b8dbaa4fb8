import { AUTO_EXPOSED_PRIVILEGES, ranWithAutoExposure, SUPABASE_API_ROLES } from '@sbtools/schema/supabase-platform';
import { alterDefaultPrivileges } from './objects/grants.js';
import type { FoldState } from './state/fold-state.js';

/**
 * Turning off Supabase's exposure of new tables leaves older tables their grants. So before each file, the default
 * privileges are put as they were when it ran. Those that the history has granted itself are left to it.
 */
export function followAutoExposure(state: FoldState, path: string): void {
  const { settings, memory } = state;
  if (settings.profile !== 'supabase' || settings.autoExposeNewTables !== false || state.startsFromDatabase) return;
  const isExposing = ranWithAutoExposure(path, settings.autoExposedThrough);
  if (isExposing === memory.isAutoExposing) return;
  memory.isAutoExposing = isExposing;
  for (const [on, names] of AUTO_EXPOSED_PRIVILEGES) {
    if (memory.grantedByDefault.has(on)) continue;
    const privileges = names.map((name) => ({ name }));
    const clauses = { on, privileges, roles: SUPABASE_API_ROLES, forRoles: ['postgres'], schemas: ['public'] };
    alterDefaultPrivileges(state, { kind: 'defaultPrivileges', ...clauses, revoke: !isExposing });
    memory.grantedByDefault.delete(on);
  }
}
