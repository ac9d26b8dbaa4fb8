import type { Routine } from '@sbtools/schema';
import type { Privileges } from '@sbtools/schema/access';
import { Evaluator } from './evaluate/evaluator.js';
import type { World } from './evaluate/world.js';
import { accountTriggerOf, accountTriggers, type Result } from './search/actions.js';
import { OrdinaryUser } from './search/assumptions.js';
import { entryPointsOf } from './search/entry-points.js';
import { findSteps, type Step } from './search/facts.js';
import { strangerNovelty } from './search/novelty.js';
import { tenantRolesOf } from './search/tenant-roles.js';

/** An untrusted role of the API. */
export interface Caller {
  role: string;
  /** It has no user id. */
  isAnonymous: boolean;
  privileges: Privileges;
}

/** A caller with no rights of their own, in a world that holds every fact which they can make. */
export class Stranger {
  readonly evaluator: Evaluator;
  /** The same caller before any step, with whatever roles they may have been given. */
  readonly privileged: Evaluator;
  /** The same caller with no rows and no steps, for whom most functions end early. */
  readonly newcomer: Evaluator;
  readonly user: OrdinaryUser;
  readonly entryPoints: Routine[];
  readonly signUp: Result[];
  readonly steps: Step[];

  constructor(
    readonly world: World,
    { role, isAnonymous }: Caller,
  ) {
    const visitor = new Evaluator(world, role, 'anonymous');

    this.signUp = world.attempt(accountTriggerOf(world), () => accountTriggers('insert', visitor)) ?? [];
    this.user = new OrdinaryUser(world, this.signUp, visitor);
    this.privileged = isAnonymous ? visitor : new Evaluator(world, role, 'privileged');
    if (!isAnonymous) this.user.allowTenantRoles(tenantRolesOf(this.privileged, this.user));
    const evaluator = new Evaluator(world, role, isAnonymous ? 'anonymous' : 'stranger', this.user.fixedValueOf);
    this.evaluator = evaluator;
    this.newcomer = isAnonymous ? visitor : new Evaluator(world, role, 'newcomer', this.user.fixedValueOf);
    this.entryPoints = entryPointsOf(evaluator);
    this.steps = findSteps({
      evaluator,
      user: this.user,
      entryPoints: this.entryPoints,
      signUp: this.signUp,
      isRelevant: (table) =>
        (world.ownership.isTrusted(table) || table.id === 'auth.users') && table.schema !== 'storage',
      noveltyOf: (write, when, action) => strangerNovelty(write, when, action, evaluator),
    });
  }
}
