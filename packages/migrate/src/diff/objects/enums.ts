import { type EnumType, qualifiedName, quoteLiteral } from '@sbtools/schema';
import { type DiffAction, sqlAction } from '../action.js';
import { differs } from '../collections.js';

export const createEnum = (type: EnumType): string =>
  `CREATE TYPE ${qualifiedName(type)} AS ENUM (${type.labels.map(quoteLiteral).join(', ')})`;

/** PostgreSQL can add a label anywhere, but can neither remove nor move one. */
export function canAlterEnum(before: EnumType, after: EnumType): boolean {
  const old = new Set(before.labels);
  return !differs(
    before.labels,
    after.labels.filter((label) => old.has(label)),
  );
}

export function alterEnum(before: EnumType, after: EnumType): DiffAction[] {
  const old = new Set(before.labels);
  const lastOld = after.labels.findLastIndex((label) => old.has(label));
  return after.labels.flatMap((label, index) => {
    if (old.has(label)) return [];
    const previous = after.labels[index - 1];
    const place =
      previous === undefined ? ` BEFORE ${quoteLiteral(before.labels[0] ?? '')}` : ` AFTER ${quoteLiteral(previous)}`;
    return sqlAction(
      'addEnumValue',
      `ALTER TYPE ${qualifiedName(after)} ADD VALUE ${quoteLiteral(label)}${index > lastOld ? '' : place}`,
    );
  });
}
