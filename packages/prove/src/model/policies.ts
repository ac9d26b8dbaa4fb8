import { type Policy, type Table, tableIdOf } from '@sbtools/schema';
import type { Expr } from '@sbtools/sql/code';
import { unique } from '../collections.js';
import { bucketTableId, type Catalog, FILES } from './catalog.js';
import type { CodeReader } from './code-reader.js';
import { addUsage, columnSlot, emptyUsage, type Usage, usesCaller } from './flows.js';

/** One condition of a policy that is no AND and no OR. */
export interface Atom {
  usage: Usage;
  /** The columns of the policy's own row that it looks at. */
  columns: string[];
  /** It holds for some callers only. Being signed in, or not being on a list, does not count. */
  selectsCaller: boolean;
  /** It asks that a value be absent or different. */
  isNegative: boolean;
}

export interface PolicyModel {
  policy: Policy;
  /** USING as alternatives, each of which is a conjunction. */
  branches: Atom[][];
  usage: Usage;
  /** The tables that it reads under a NOT. */
  negatedReads: string[];
}

const MAX_BRANCHES = 64;

function branchesOf(expr: Expr): Expr[][] {
  if (!('op' in expr) || !['and', 'or'].includes(expr.op)) return [[expr]];
  const parts = expr.args.map(branchesOf);
  if (expr.op === 'or') return parts.flat();
  const product = parts.reduce((all, part) => all.flatMap((left) => part.map((right) => [...left, ...right])));
  return product.length > MAX_BRANCHES ? [expr.args] : product;
}

const isOp = (expr: Expr | undefined, op: string): expr is Extract<Expr, { op: string }> =>
  expr !== undefined && 'op' in expr && expr.op === op;

const constantsIn = (expr: Expr): string[] =>
  'value' in expr ? [String(expr.value)] : isOp(expr, 'array') ? expr.args.flatMap(constantsIn) : [];

/** The buckets that a conjunction is limited to. */
function bucketsOf(atoms: readonly Expr[]): string[] {
  return atoms.flatMap((atom) => {
    if (!isOp(atom, '=') && !isOp(atom, 'any')) return [];
    const isOnBucket = atom.args.some((argument) => 'path' in argument && argument.path.at(-1) === 'bucket_id');
    return isOnBucket ? atom.args.flatMap(constantsIn) : [];
  });
}

function atomOf(expr: Expr, reader: CodeReader, table: Table, slotsOf: string): Atom {
  const usage = reader.condition(expr, table, slotsOf);
  const columns = table.columns.map(({ name }) => name).filter((name) => usage.slots.has(columnSlot(slotsOf, name)));
  const negated = isOp(expr, 'not') ? expr.args[0] : undefined;
  const isPresenceTest = isOp(negated, 'is null');
  return {
    usage,
    columns: table.id === FILES ? columns.filter((name) => name !== 'bucket_id') : columns,
    selectsCaller: usesCaller(usage) && (!negated || (isPresenceTest && usage.reads.size > 0)),
    isNegative: negated ? !isPresenceTest : isOp(expr, 'is null'),
  };
}

export interface ReadPolicies {
  /** By table, with a table of its own for each Storage bucket. */
  byTable: Map<string, PolicyModel[]>;
  buckets: string[];
}

export function readPolicies(catalog: Catalog, reader: CodeReader): ReadPolicies {
  const parsed = catalog.graph.policies.map((policy) => {
    const [using = [], check = []] = [policy.using, policy.withCheck].map((sql) =>
      sql === undefined ? [] : branchesOf(reader.parse(sql)),
    );
    return { policy, using, check, table: catalog.tables.get(tableIdOf(policy)) };
  });
  const onFiles = parsed.filter(({ table }) => table?.id === FILES);
  // A bucket that was made in the dashboard is known only from its policies.
  const named = onFiles.flatMap(({ using, check }) => [...using, ...check].flatMap(bucketsOf));
  const buckets = unique([...catalog.graph.buckets.map(({ id }) => id), ...named]);
  if (buckets.length === 0 && onFiles.length > 0) buckets.push('any');

  const byTable = new Map<string, PolicyModel[]>();
  for (const { policy, using, check, table } of parsed) {
    if (!table) continue;
    for (const bucket of table.id === FILES ? buckets : [undefined]) {
      const id = bucket === undefined ? table.id : bucketTableId(bucket);
      const read = (branches: Expr[][]): Atom[][] =>
        branches
          .filter((atoms) => bucket === undefined || !bucketsOf(atoms).length || bucketsOf(atoms).includes(bucket))
          .map((atoms) => atoms.map((atom) => atomOf(atom, reader, table, catalog.rootOf(id))));
      const branches = read(using);
      const atoms = [...branches, ...read(check)].flat();
      if (atoms.length === 0) continue;
      const usage = atoms.reduce((all, atom) => addUsage(all, atom.usage), emptyUsage());
      const negatedReads = atoms.flatMap((atom) => (atom.isNegative ? [...atom.usage.reads] : []));
      byTable.set(id, [...(byTable.get(id) ?? []), { policy, branches, usage, negatedReads }]);
    }
  }
  return { byTable, buckets };
}

export const coversCommand = ({ command }: Policy, wanted: string): boolean =>
  command === 'ALL' || command === wanted.toUpperCase();
