import type { Catalog, CatalogName } from './catalog.js';
import { readDescriptions } from './descriptions.js';
import { readSchemaObjects, type SchemaObjects } from './schema-objects.js';

export interface ObjectChoice extends Pick<Catalog, 'profile' | 'version'> {
  /** The oids of the schemas that are not the platform's. */
  userSchemas: readonly number[];
  /** By catalog. A relation comes with its indexes, constraints, defaults, rules, policies, triggers and sequences. */
  oids: ReadonlyMap<CatalogName, readonly number[]>;
}

/** Runs a query with two `oid[]` parameters. Planning costs far more than running, so it should keep its plans. */
export type RunQuery = <Row>(sql: string, params: readonly (readonly number[])[]) => Promise<Row[]>;

const MARK = /true \/\* chosen (\w+) (\S+) \*\//;
const DEPENDENT_CATALOGS = '{pg_class,pg_attrdef,pg_constraint,pg_policy,pg_proc,pg_rewrite,pg_trigger,pg_type}';

function narrowed(sql: string): string {
  return sql.replace(MARK, (_mark, catalog: string, oid: string) => {
    // The index on pg_depend begins with the catalog.
    const lead = `${oid.replace('objid', 'classid')} = any('${DEPENDENT_CATALOGS}'::regclass[]::oid[]) and `;
    return `${catalog === 'pg_depend' ? lead : ''}${oid} = any($2::oid[])`;
  });
}

async function readWith({ profile, version }: ObjectChoice, rows: Catalog['rows']): Promise<SchemaObjects> {
  return readSchemaObjects({ profile, version, rows, describe: await readDescriptions(rows) });
}

/**
 * The chosen objects just as `introspect` gives them, in one query whose cost does not depend on the size of the
 * schema. The session must have `PRINT_SETTINGS` in force.
 */
export async function readSomeObjects(run: RunQuery, choice: ObjectChoice): Promise<SchemaObjects> {
  const queries: string[] = [];
  await readWith(choice, async (sql) => {
    const catalog = MARK.exec(sql)?.[1] ?? '';
    if (catalog === 'any' || catalog === 'pg_depend' || choice.oids.has(catalog)) queries.push(sql);
    return [];
  });
  // JSON makes every oid a string. They serve only as keys, so that does no harm.
  const lists = queries.map((sql) => `(select json_agg(found) from (${narrowed(sql)}) found)`);
  const [result] = await run<{ lists: (unknown[] | null)[] }>(`select json_build_array(${lists.join(', ')}) as lists`, [
    choice.userSchemas,
    [...choice.oids.values()].flat(),
  ]);
  return readWith(choice, async <Row>(sql: string) => (result?.lists[queries.indexOf(sql)] ?? []) as Row[]);
}
