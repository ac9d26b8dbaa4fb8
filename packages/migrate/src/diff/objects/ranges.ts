import { qualifiedName, type RangeType } from '@sbtools/schema';
import { indented } from '../sql-text.js';

export function createRange(type: RangeType): string {
  const options = Object.entries({ subtype: type.subtype, ...type.options }).map(
    ([name, value]) => `${name} = ${value}`,
  );
  return `CREATE TYPE ${qualifiedName(type)} AS RANGE ${indented(options)}`;
}
