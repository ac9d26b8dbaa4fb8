import { type Policy, qualifiedName, quoteIdent, tableIdOf } from '@sbtools/schema';
import { sqlAction } from '../action.js';
import { differs } from '../collections.js';
import { tableKey } from '../keys.js';
import { defineKind, replacedIf } from '../object-kind.js';
import { roleName } from '../sql-text.js';

const nameOf = ({ name, schema, table }: Policy): string =>
  `${quoteIdent(name)} ON ${qualifiedName({ schema, name: table })}`;

const clausesOf = ({ roles, using, withCheck }: Policy): string =>
  [
    `TO ${roles.map(roleName).join(', ')}`,
    ...(using === undefined ? [] : [`USING (${using})`]),
    ...(withCheck === undefined ? [] : [`WITH CHECK (${withCheck})`]),
  ].join('\n  ');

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
  access: (policy) => ({ target: `POLICY ${nameOf(policy)}`, comment: policy.comment }),
  compare: (before, after) => replacedIf(differs(shapeOf(before), shapeOf(after))),
  react: (event, _dependency, before, after) =>
    replacedIf(event !== 'dropped' || clausesOf(before) === clausesOf(after)),
  create(policy) {
    const head = `CREATE POLICY ${nameOf(policy)}${policy.permissive ? '' : ' AS RESTRICTIVE'}`;
    return [sqlAction('createPolicy', `${head}\n  FOR ${policy.command} ${clausesOf(policy)}`)];
  },
  alter: (before, after) =>
    clausesOf(before) === clausesOf(after)
      ? []
      : [
          sqlAction('alterPolicy', `ALTER POLICY ${nameOf(after)}\n  ${clausesOf(after)}`, {
            binds: true,
            unbinds: true,
          }),
        ],
  drop: (policy) => [sqlAction('dropPolicy', `DROP POLICY ${nameOf(policy)}`)],
});
