import { createPolicySql, type Policy, policyClausesSql, policyNameSql, tableIdOf } from '@sbtools/schema';
import { sqlAction } from '../action.js';
import { differs } from '../collections.js';
import { tableKey } from '../keys.js';
import { defineKind, replacedIf } from '../object-kind.js';

/** ALTER POLICY can change a clause, but cannot take one away. */
const shapeOf = ({ command, permissive, using, withCheck }: Policy): unknown => [
  command,
  permissive,
  using === undefined,
  withCheck === undefined,
];

export const policies = defineKind<Policy>({
  phase: 'policy',
  dropsPromptly: true,
  separable: true,
  list: ({ graph }) => graph.policies,
  info(policy, side) {
    const table = tableIdOf(policy);
    const parent = tableKey(table);
    return {
      key: `policy:${policy.id}`,
      id: policy.id,
      table,
      parent,
      dependsOn: [parent, ...side.keysOf(policy.dependsOn)],
    };
  },
  access: (policy) => ({ target: `POLICY ${policyNameSql(policy)}`, comment: policy.comment }),
  compare: (before, after) => replacedIf(differs(shapeOf(before), shapeOf(after))),
  react: (event, _dependency, before, after) =>
    replacedIf(event !== 'dropped' || policyClausesSql(before) === policyClausesSql(after)),
  create: (policy) => [sqlAction('createPolicy', createPolicySql(policy))],
  alter: (before, after) =>
    policyClausesSql(before) === policyClausesSql(after)
      ? []
      : [
          sqlAction('alterPolicy', `ALTER POLICY ${policyNameSql(after)}\n  ${policyClausesSql(after)}`, {
            binds: true,
            unbinds: true,
          }),
        ],
  drop: (policy) => [sqlAction('dropPolicy', `DROP POLICY ${policyNameSql(policy)}`)],
});
