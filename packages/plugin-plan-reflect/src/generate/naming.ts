import type { MigrationOp } from '@sbtools/migrate/operations';

const bareName = (id: string): string => id.replace(/\(.*/s, '').split(/[.:]/).at(-1) ?? id;

const INCIDENTAL = ['setting', 'comment', 'grant', 'revoke', 'changeOwner'];

function describe({ kind, objectId, table }: MigrationOp): string {
  const [name, holder] = [bareName(objectId), bareName(table ?? objectId)];
  if (kind === 'addColumn') return `add ${name} to ${holder}`;
  if (kind === 'dropColumn') return `drop ${name} from ${holder}`;
  const verb = /^(create|drop|rename|add)(?!Default|NotNull|EnumValue)/.exec(kind)?.[1];
  return verb ? `${verb} ${name}` : `update ${holder}`;
}

/** A name from what the plan mainly does: `create_orders`, `add_status_to_users`, `update_users_and_2_more`. */
export function nameFor(ops: readonly MigrationOp[]): string {
  const telling = ops.filter(({ kind, makesWayFor }) => !INCIDENTAL.includes(kind) && makesWayFor === undefined);
  const all = telling.length > 0 ? telling : ops.filter(({ kind }) => kind !== 'setting');
  const subjectOf = ({ table, objectId }: MigrationOp): string => table ?? objectId;
  const first = all.find(({ kind }) => kind === 'createTable') ?? all.find(({ table }) => table) ?? all[0];
  if (!first) return 'migration';
  const isOneChange =
    first.kind === 'createTable' ||
    all.every((op) => subjectOf(op) !== subjectOf(first) || op.objectId === first.objectId);
  const others = new Set(all.map(subjectOf)).size - 1;
  return `${isOneChange ? describe(first) : `update ${bareName(subjectOf(first))}`}${others > 0 ? ` and ${others} more` : ''}`;
}

/** What a file of a change that takes several drops, so that its name can say so. */
function dropsIn(ops: readonly MigrationOp[]): string | undefined {
  const drops = ops.filter(({ kind, makesWayFor }) => /^drop(Column|Table)$/.test(kind) && makesWayFor === undefined);
  const [first] = drops;
  return first && `${describe(first)}${drops.length > 1 ? ` and ${drops.length - 1} more` : ''}`;
}

function stepName(ops: readonly MigrationOp[]): string {
  const [kinds, first] = [ops.map(({ kind }) => kind), ops.find(({ kind }) => kind !== 'setting')];
  if (kinds.includes('backfill')) return 'backfill';
  if (kinds.includes('validateConstraint')) return 'validate';
  if (first?.transaction !== 'none') return 'finish';
  return `${first.kind === 'dropIndex' ? 'drop ' : ''}index ${bareName(first.objectId)}`;
}

/** The names of the files of one change. Each says what sets it apart, and above all whether it drops data. */
export function fileNames(name: string, groups: readonly (readonly MigrationOp[])[]): string[] {
  if (groups.length === 1) return [name];
  return groups.map((ops, index) => {
    const suffix = dropsIn(ops) ?? (index === 0 ? undefined : stepName(ops));
    return suffix === undefined || name.startsWith(suffix) ? name : `${name.slice(0, 40)} ${suffix}`;
  });
}
