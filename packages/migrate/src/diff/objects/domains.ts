import { type Constraint, type DomainType, qualifiedName, quoteIdent } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { byName } from '../collections.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { constraintKey, typeKey } from '../keys.js';
import { defineKind, type Plan, redefinable, replacedIf } from '../object-kind.js';
import { words } from '../sql-text.js';

const domainsOf = ({ graph }: IndexedGraph): DomainType[] => graph.types.filter((type) => type.kind === 'domain');
const defaultKey = ({ id }: DomainType): Key => `domain-default:${id}`;
const checkKey = ({ id }: DomainType, { name }: Constraint): Key => `domain-${constraintKey(id, name)}`;
const checkSql = ({ name, definition }: Constraint): string => `CONSTRAINT ${quoteIdent(name)} ${definition}`;
const alterDomain = (domain: DomainType): string => `ALTER DOMAIN ${qualifiedName(domain)}`;

/** A new rule is checked against every column of the domain, while writes to those tables wait. */
const checksRows = ({ id }: DomainType, plan: Plan): DiffAction =>
  plan.from.storedTypes.has(id) && !plan.isNew(typeKey(id)) ? { reasons: ['SCANS_TABLE', 'MAY_FAIL_ON_ROWS'] } : {};

export const createDomain = (domain: DomainType, plan: Plan): string =>
  words(
    `CREATE DOMAIN ${qualifiedName(domain)} AS ${domain.baseType}`,
    domain.collation && `COLLATE ${domain.collation}`,
    plan.isInline(defaultKey(domain)) && `DEFAULT ${domain.default}`,
    !domain.nullable && 'NOT NULL',
    ...domain.constraints.filter((check) => plan.isInline(checkKey(domain, check))).map(checkSql),
  );

/** PostgreSQL cannot check a new rule against values inside arrays and composites. */
export function canAlterDomain(before: DomainType, after: DomainType, from: IndexedGraph): boolean {
  if (before.baseType !== after.baseType || before.collation !== after.collation) return false;
  const old = byName(before.constraints);
  const isStricter =
    (before.nullable && !after.nullable) ||
    after.constraints.some((check) => !check.notValid && old.get(check.name)?.definition !== check.definition);
  return !(isStricter && from.nestedTypes.has(before.id));
}

export function alterDomainNullability(before: DomainType, after: DomainType, plan: Plan): DiffAction[] {
  if (before.nullable === after.nullable) return [];
  if (after.nullable) return [sqlAction('dropNotNull', `${alterDomain(after)} DROP NOT NULL`)];
  return [sqlAction('setNotNull', `${alterDomain(after)} SET NOT NULL`, checksRows(after, plan))];
}

const setDefault = (domain: DomainType): DiffAction[] => [
  sqlAction('setDefault', `${alterDomain(domain)} SET DEFAULT ${domain.default}`, { binds: true, unbinds: true }),
];

export const domainDefaults = defineKind<DomainType>({
  phase: 'type',
  separable: true,
  list: (side) => domainsOf(side).filter((domain) => domain.default !== undefined),
  info: (domain, side) => ({
    key: defaultKey(domain),
    id: domain.id,
    parent: typeKey(domain.id),
    dependsOn: [typeKey(domain.id), ...side.keysOf(domain.dependsOn)],
  }),
  canInline: () => true,
  react: redefinable,
  create: setDefault,
  alter: (before, after) => (before.default === after.default ? [] : setDefault(after)),
  drop: (domain) => [sqlAction('dropDefault', `${alterDomain(domain)} DROP DEFAULT`)],
});

export const domainChecks = defineKind<{ domain: DomainType; check: Constraint }>({
  phase: 'constraint',
  separable: true,
  list: (side) => domainsOf(side).flatMap((domain) => domain.constraints.map((check) => ({ domain, check }))),
  info: ({ domain, check }, side) => ({
    key: checkKey(domain, check),
    id: `${domain.id}.${check.name}`,
    parent: typeKey(domain.id),
    dependsOn: [typeKey(domain.id), ...side.keysOf(check.dependsOn)],
  }),
  access: ({ domain, check }) => ({
    target: `CONSTRAINT ${quoteIdent(check.name)} ON DOMAIN ${qualifiedName(domain)}`,
    comment: check.comment,
  }),
  canInline: ({ check }) => !check.notValid,
  compare: ({ check: before }, { check: after }) =>
    replacedIf(before.definition !== after.definition || (!before.notValid && after.notValid === true)),
  create: ({ domain, check }, plan) => [
    check.notValid
      ? sqlAction('addConstraint', `${alterDomain(domain)} ADD ${checkSql(check)} NOT VALID`)
      : sqlAction('addConstraint', `${alterDomain(domain)} ADD ${checkSql(check)}`, checksRows(domain, plan)),
  ],
  alter: (before, { domain, check }, plan) =>
    before.check.notValid && !check.notValid
      ? [
          sqlAction(
            'validateConstraint',
            `${alterDomain(domain)} VALIDATE CONSTRAINT ${quoteIdent(check.name)}`,
            checksRows(domain, plan),
          ),
        ]
      : [],
  drop: ({ domain, check }) => [
    sqlAction('dropConstraint', `${alterDomain(domain)} DROP CONSTRAINT ${quoteIdent(check.name)}`),
  ],
});
