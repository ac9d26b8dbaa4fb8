// Formulas keep what is granted to the caller as variables. These functions say which caller is meant.

import type { Table } from '@sbtools/schema';
import { isSide } from '../evaluate/compare.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { constantIn } from '../evaluate/value.js';
import type { World } from '../evaluate/world.js';
import {
  type Atom,
  and,
  any,
  FALSE,
  type Formula,
  formulaOf,
  is,
  not,
  type Replacement,
  substitute,
  TRUE,
} from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import { isNullKey, keyOf, type Provenance, type Scalar, type Variable } from '../logic/term.js';
import type { Result } from './actions.js';

/** Stands for a value that no code mentions. */
export const OTHER = '\0other';

export const assuming = (formula: Formula, replacements: Partial<Record<Provenance, Replacement>>): Formula =>
  substitute(formula, ({ variable }) => replacements[variable.provenance]);

export const withoutSteps = (formula: Formula): Formula => assuming(formula, { step: FALSE });

/** Whatever the code that cannot be read does. */
export const certainly = (formula: Formula): Formula => assuming(formula, { unknown: 'always' });

/** What an atom comes to when `subject`, one of its variables, has this value. */
export function withValue({ variable, test }: Atom, subject: Variable, key: string): Formula {
  if (test.kind === 'is') return test.key === key ? TRUE : FALSE;
  if (test.kind === 'below')
    return Number(key) < test.bound || (test.orEqual && Number(key) === test.bound) ? TRUE : FALSE;
  const other = variable === subject ? test.other : variable;
  // A role that a table of permissions lists is no ordinary one.
  return other.provenance === 'input' && !isNullKey(key) ? is(other, key) : FALSE;
}

export const variablesOf = ({ variable, test }: Atom): Variable[] =>
  test.kind === 'same' ? [variable, test.other] : [variable];

/** A column's default, if that is a constant. */
export function defaultOf(table: Table | undefined, name: string | undefined, { index }: World): Scalar | undefined {
  const column = table?.columns.find((each) => each.name === name);
  if (column?.default === undefined) return column?.nullable ? null : undefined;
  const expr = index.reader.expression(column.default);
  return expr && 'value' in expr ? expr.value : undefined;
}

/** The values that a check constraint spells out. */
export const literalsIn = (expression: string): string[] =>
  [...expression.matchAll(/'([^']*)'/g)].map(([, text]) => text ?? '');

/** A user whom nobody has given anything: they have what signing up and the columns' defaults give everyone. */
export class OrdinaryUser {
  /** For each table in which every new user gets a row, its values. */
  private readonly atSignUp = new Map<string, (column: string) => Scalar | undefined>();
  private readonly known = new Map<Formula, Formula>();
  private tenantRoles: ReadonlySet<Atom> = new Set();

  constructor(
    private readonly world: World,
    signUp: readonly Result[],
    newcomer: Evaluator,
  ) {
    for (const { table, command, when, after } of signUp.flatMap(({ writes }) => writes)) {
      const isTheirs =
        after &&
        any(world.ownership.shapeOf(table).users.map(({ column }) => isSide(after.get(column), 'caller', newcomer)));
      if (command !== 'insert' || !after || !isTheirs) continue;
      const isCertain = assuming(and(when, isTheirs), {
        input: 'always',
        granted: 'ever',
        stored: 'ever',
        presence: 'ever',
        unknown: 'ever',
      });
      if (isCertain === TRUE) this.atSignUp.set(table.id, (column) => constantIn(after.get(column)));
    }
  }

  /** Roles that anyone may hold, since each tenant hands them out itself. */
  allowTenantRoles(roles: ReadonlySet<Atom>): void {
    this.tenantRoles = roles;
    this.known.clear();
  }

  /** What a column of their own row holds for certain. */
  readonly fixedValueOf = (granted: Variable): Scalar | undefined =>
    [...this.tenantRoles].some(({ variable }) => variable === granted) ? undefined : this.valueIn(granted);

  isTenantRole(atom: Atom): boolean {
    return this.tenantRoles.has(atom);
  }

  /** `held` names a table in which the user is taken to have a row. */
  assume(formula: Formula, held?: string): Formula {
    const known = held === undefined ? this.known.get(formula) : undefined;
    const result = known ?? substitute(formula, (atom) => this.replacementOf(atom, held));
    if (held === undefined) this.known.set(formula, result);
    return result;
  }

  can(formula: Formula): boolean {
    return isPossible(certainly(withoutSteps(this.assume(formula))));
  }

  private replacementOf(atom: Atom, held: string | undefined): Replacement {
    const { provenance, table = '', label } = atom.variable;
    if (provenance === 'privilege') return this.atSignUp.has(table) || table === held ? TRUE : FALSE;
    if (provenance === 'presence') return this.atSignUp.has(table) ? TRUE : label === 'victim' ? FALSE : undefined;
    const granted = variablesOf(atom).find((each) => each.provenance === 'granted');
    if (!granted || granted.label === 'member' || this.tenantRoles.has(atom)) return undefined;
    const value = this.valueIn(granted);
    const key = granted.side ? OTHER : value === undefined ? undefined : keyOf(value);
    if (key === undefined) {
      if (atom.test.kind === 'same')
        return variablesOf(atom).some((each) => each.provenance === 'input') ? undefined : FALSE;
      return atom.test.kind === 'is' && isNullKey(atom.test.key) && !granted.parent ? FALSE : 'always';
    }
    const roles = [...this.tenantRoles].filter(({ variable }) => variable === granted);
    return and(withValue(atom, granted, key), not(any(roles.map(formulaOf))));
  }

  /** Undefined when it is not known, so that a way in has to work whatever it is. */
  private valueIn({ side, parent, table = '', column = '' }: Variable): Scalar | undefined {
    if (side || parent || table.startsWith('auth.')) return undefined;
    const atSignUp = this.atSignUp.get(table);
    const fallback = defaultOf(this.world.index.table(table), column, this.world);
    return atSignUp ? (atSignUp(column) ?? (fallback === null ? atSignUp(column) : fallback)) : fallback;
  }
}
