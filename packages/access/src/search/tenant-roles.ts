import type { Table } from '@sbtools/schema';
import { COMMANDS } from '@sbtools/schema/access';
import type { Evaluator } from '../evaluate/evaluator.js';
import { type Atom, atomsOf, FALSE, type Formula, substitute, TRUE } from '../logic/formula.js';
import { isLiteralKey } from '../logic/term.js';
import type { OrdinaryUser } from './assumptions.js';

const isRole = ({ variable, test }: Atom): boolean =>
  variable.provenance === 'granted' && variable.label !== 'id' && test.kind === 'is' && isLiteralKey(test.key);

const holding = (role: Atom, formula: Formula): Formula =>
  substitute(formula, (atom) => (atom === role ? TRUE : atom.variable === role.variable ? FALSE : undefined));

/**
 * A role in a profile or a claim may be the platform's or one tenant's. It is a tenant's if on some table it is the
 * only role that opens the rows of the caller's own tenant, and it opens no other tenant's there.
 */
export function tenantRolesOf(evaluator: Evaluator, user: OrdinaryUser): Set<Atom> {
  const { world, index } = evaluator;
  const roles = new Set<Atom>();
  const isProfile = (table: Table): boolean => {
    const { isMembership, isPerUser } = world.ownership.shapeOf(table);
    return isMembership && isPerUser;
  };
  // Where users can belong to many tenants, roles are kept with the memberships.
  if (!index.graph.tables.some(isProfile) && !world.ownership.hasTenantClaim) return roles;
  for (const table of index.graph.tables) {
    const { parents } = world.ownership.shapeOf(table);
    if (parents.length === 0 || !table.rlsEnabled) continue;
    for (const command of COMMANDS.filter((each) => each !== 'insert')) {
      world.attempt(table.id, () => {
        const inTenant = evaluator.reaches(table, command, world.mixedRow(table, parents));
        const candidates = atomsOf(inTenant).filter(isRole);
        if (candidates.length === 0 || user.can(inTenant)) return;
        const elsewhere = evaluator.reaches(table, command);
        const [role, second] = candidates.filter(
          (each) => user.can(holding(each, inTenant)) && !user.can(holding(each, elsewhere)),
        );
        if (role && !second) roles.add(role);
      });
    }
  }
  return roles;
}
