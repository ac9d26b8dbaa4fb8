import { qualifiedName, type SchemaGraph, type Table, tableIdOf, type View } from '@sbtools/schema';
import { ALICE, BOB, claimsOf, type Person, TRIGGERS_OFF } from './people.js';
import { fileRow, STORED_FILES } from './platform-rows.js';
import { insertOf, type Relation, type Row } from './row.js';
import type { RowMaker } from './row-maker.js';
import type { SchemaIndex } from './schema-index.js';

/** An object to try, with all that is needed to try it. */
export interface Subject {
  id: string;
  relation: Relation;
  isView: boolean;
  /** Makes Bob's and Alice's rows in it, and in the tables that decide who sees them. */
  setUp: string[];
  row?: Row;
  own?: Row;
  /** Why Bob has no row. */
  problem?: string;
}

/** Parents come before the rows that refer to them, and each row once. */
function setUpFor(maker: RowMaker, schema: SchemaIndex, tableIds: readonly string[]): string[] {
  const statements = [TRIGGERS_OFF];
  const seen = new Set<Row['stored']>();
  let claimant: Person | undefined;
  const add = (tableId: string, person: Person): void => {
    const row = maker.find(tableId, person);
    if (!row?.given || seen.has(row.stored) || (person === ALICE && row.isPrivileged)) return;
    seen.add(row.stored);
    for (const parent of row.parents) add(parent.table, parent.person);
    const usesClaims = schema.tables
      .get(tableId)
      ?.columns.some((column) => !row.given?.has(column.name) && column.default?.includes('('));
    if (usesClaims && claimant !== person) {
      statements.push(claimsOf('authenticated', person));
      claimant = person;
    }
    statements.push(insertOf(row));
  };
  for (const person of [BOB, ALICE]) for (const tableId of tableIds) add(tableId, person);
  return statements;
}

/** The tables and views that the API serves, and each Storage bucket if a policy opens Storage at all. */
export async function subjectsOf(
  graph: SchemaGraph,
  apiSchemas: readonly string[],
  schema: SchemaIndex,
  maker: RowMaker,
): Promise<Subject[]> {
  const materialized = new Map(graph.views.filter((view) => view.materialized).map((view) => [view.id, view]));
  async function setUp(id: string): Promise<string[]> {
    const ids = schema.readBy(id);
    for (const person of [BOB, ALICE]) for (const each of ids) await maker.make(each, person);
    const refreshed = ids.toReversed().flatMap((each) => materialized.get(each) ?? []);
    return [
      ...setUpFor(maker, schema, ids),
      ...refreshed.map((view) => `refresh materialized view ${qualifiedName(view)}`),
    ];
  }

  const subjects: Subject[] = [];
  const served = <Each extends Table | View>(all: Each[]): Each[] =>
    all.filter((each) => apiSchemas.includes(each.schema));
  for (const table of served(graph.tables)) {
    const made = await maker.make(table.id, BOB);
    subjects.push({
      id: table.id,
      relation: table,
      isView: false,
      setUp: await setUp(table.id),
      ...made,
      own: maker.find(table.id, ALICE),
    });
  }
  for (const view of served(graph.views))
    subjects.push({ id: view.id, relation: view, isView: true, setUp: await setUp(view.id) });
  for (const bucket of graph.policies.some((policy) => tableIdOf(policy) === STORED_FILES) ? graph.buckets : []) {
    const [row, own] = [fileRow(bucket.id, BOB), fileRow(bucket.id, ALICE)];
    const statements = [...(await setUp(STORED_FILES)), insertOf(row)];
    subjects.push({
      id: `${STORED_FILES}[${bucket.id}]`,
      relation: row.table,
      isView: false,
      setUp: statements,
      row,
      own,
    });
  }
  return subjects;
}
