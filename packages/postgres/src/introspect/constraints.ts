import { type Constraint, supports } from '@sbtools/schema';
import { groupBy } from '@sbtools/sdk/group-by';
import {
  type Catalog,
  columnNames,
  fieldOf,
  oidFilter,
  present,
  relationId,
  requireDefinition,
  USER_SCHEMAS,
} from './catalog.js';

// A foreign key to a partitioned table gets a hidden twin for each partition, on the same table. Those are left out.
const constraintsQuery = (version: number): string => `
  select con.oid, case when con.contypid = 0 then con.conrelid else con.contypid end as holder, con.conname as name,
    case con.contype when 'p' then 'primary_key' when 'u' then 'unique' when 'c' then 'check'
      when 'f' then 'foreign_key' else 'exclusion' end as type,
    ${columnNames('con.conrelid', 'con.conkey')} as columns,
    pg_get_constraintdef(con.oid) as definition,
    case when con.contype = 'f' then json_build_object(
      'table', ${relationId('con.confrelid')}, 'columns', ${columnNames('con.confrelid', 'con.confkey')})
    end as "references",
    case when con.contype in ('p', 'u') then ${fieldOf('pg_class', 'con.conindid', 'reloptions')} end as "indexOptions",
    case when con.contype in ('p', 'u', 'x') then con.conindid end as index,
    case when con.contype in ('p', 'u', 'x') and con.conparentid = 0
      then (select ${relationId('inhparent')} from pg_inherits where inhrelid = con.conindid) end as "parentIndex",
    ${supports(version, 'notEnforcedConstraints') ? 'not con.conenforced' : 'false'} as "notEnforced",
    ${supports(version, 'temporalKeys') ? 'con.conperiod' : 'false'} as temporal,
    not con.convalidated as "notValid", con.conparentid <> 0 or not con.conislocal as inherited
  from pg_constraint con
  where con.connamespace = any(${USER_SCHEMAS}) and con.contype in ('p', 'u', 'c', 'f', 'x')
    and (con.conparentid = 0 or ${fieldOf('pg_constraint', 'con.conparentid', 'conrelid')} <> con.conrelid)
    and ${oidFilter('con.oid', 'pg_constraint')}
  order by con.conname`;

interface ConstraintRow extends Pick<Constraint, 'name' | 'type' | 'columns'> {
  oid: number;
  holder: number;
  definition: string | null;
  references: Constraint['references'] | null;
  indexOptions: string[] | null;
  index: number | null;
  parentIndex: string | null;
  notEnforced: boolean;
  temporal: boolean;
  notValid: boolean;
  inherited: boolean;
}

/** PostgreSQL leaves a key's storage options out of its definition. */
function definitionOf({ definition, indexOptions }: ConstraintRow): string {
  const text = requireDefinition(definition).replace(/ NOT VALID$/, '');
  if (!indexOptions) return text;
  return text.replace(/( DEFERRABLE.*)?$/, (timing) => ` WITH (${indexOptions.join(', ')})${timing}`);
}

/** The constraints of tables and domains, by the table's or the domain's oid. */
export async function readConstraints(catalog: Catalog): Promise<Map<number, Constraint[]>> {
  const toConstraint = (row: ConstraintRow): Constraint => {
    const { name, type, columns, references, notValid, notEnforced, temporal, parentIndex, inherited } = row;
    const definition = definitionOf(row);
    const expression = type === 'check' && /^CHECK \((.*)\)(?: NO INHERIT)?(?: NOT ENFORCED)?$/s.exec(definition)?.[1];
    const { comment, dependsOn = [] } = catalog.describe('pg_constraint', row.oid);
    const ofIndex =
      row.index !== null && (type === 'exclusion' || temporal)
        ? (catalog.describe('pg_class', row.index).dependsOn ?? [])
        : [];
    return {
      name,
      type,
      columns,
      definition,
      ...present({
        expression,
        references,
        notValid,
        notEnforced,
        temporal,
        parentIndex,
        inherited,
        comment,
        dependsOn: [...dependsOn, ...ofIndex],
      }),
    };
  };
  return groupBy(
    await catalog.rows<ConstraintRow>(constraintsQuery(catalog.version)),
    (row) => row.holder,
    toConstraint,
  );
}
