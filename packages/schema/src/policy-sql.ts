import type { Policy } from './graph/index.js';
import { PUBLIC } from './ids.js';
import { qualifiedName, quoteIdent } from './quoting.js';

export type PolicyDefinition = Pick<Policy, 'name' | 'schema' | 'table' | 'command' | 'roles' | 'using' | 'withCheck'> &
  Partial<Pick<Policy, 'permissive'>>;

/** Generated plans have their keywords in upper case. Scaffolds and fixes, which people go on to edit, use lower case. */
export type KeywordCase = 'upper' | 'lower';

const inCase = (keywords: string, style: KeywordCase): string =>
  style === 'upper' ? keywords : keywords.toLowerCase();

/** A policy as ALTER, DROP and COMMENT name it. */
export const policyNameSql = ({ name, schema, table }: PolicyDefinition, style: KeywordCase = 'upper'): string =>
  `${quoteIdent(name)} ${inCase('ON', style)} ${qualifiedName({ schema, name: table })}`;

/** TO, USING and WITH CHECK, which are all that ALTER POLICY can change. */
export function policyClausesSql({ roles, using, withCheck }: PolicyDefinition, style: KeywordCase = 'upper'): string {
  const grantees = roles.map((role) => (role === PUBLIC ? inCase('PUBLIC', style) : quoteIdent(role)));
  return [
    `${inCase('TO', style)} ${grantees.join(', ')}`,
    ...(using === undefined ? [] : [`${inCase('USING', style)} (${using})`]),
    ...(withCheck === undefined ? [] : [`${inCase('WITH CHECK', style)} (${withCheck})`]),
  ].join('\n  ');
}

/** Without a semicolon. */
export function createPolicySql(policy: PolicyDefinition, style: KeywordCase = 'upper'): string {
  const kind = inCase(`${policy.permissive === false ? ' AS RESTRICTIVE' : ''}\n  FOR ${policy.command}`, style);
  return `${inCase('CREATE POLICY', style)} ${policyNameSql(policy, style)}${kind} ${policyClausesSql(policy, style)}`;
}
