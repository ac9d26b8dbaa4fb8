import { defineRule, type Rule } from '../../define-rule.js';
import { declaredColumns } from '../change-parts.js';

const SIZES: ReadonlyMap<string, number> = new Map([
  ['boolean', 1],
  ['smallint', 2],
  ...['integer', 'real', 'date'].map((type) => [type, 4] as const),
  ...['bigint', 'double precision', 'timestamp', 'timestamptz', 'time'].map((type) => [type, 8] as const),
]);

const alignedTo = (size: number, offset: number): number => Math.ceil(offset / size) * size;

const widthOf = (sizes: number[]): number =>
  alignedTo(
    8,
    sizes.reduce((offset, size) => alignedTo(size, offset) + size, 0),
  );

export const columnPadding: Rule = defineRule({
  code: 'COLUMN_PADDING',
  severity: 'warning',
  category: 'performance',
  preset: 'style',
  target: 'statement',
  on: ['createTable'],
  check(subject) {
    const sizes = declaredColumns(subject).map(({ type }) => SIZES.get(type) ?? 0);
    // After a value of varying length, the padding varies too.
    const fixed = sizes.includes(0) ? sizes.slice(0, sizes.indexOf(0)) : sizes;
    const wasted = widthOf(fixed) - widthOf(fixed.toSorted((left, right) => right - left));
    return (
      wasted >= 8 && {
        objectId: subject.catalog.idFor(subject.change.table),
        message: `This column order wastes ${wasted} bytes in each row. Put the widest fixed-size columns first.`,
      }
    );
  },
});
