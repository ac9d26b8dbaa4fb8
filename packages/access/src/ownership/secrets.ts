import type { Column, Table } from '@sbtools/schema';
import { isUniqueColumn } from '../schema-index.js';
import { primaryKeyOf } from './domains.js';

/** `unknown` is a unique value that the application makes, which may be a token or an order number. */
export type Secrecy = 'secret' | 'unknown';

const RANDOM_DEFAULT = /random|uuid_generate|uuidv\d|nanoid/i;
const SECRET_NAME =
  /token|secret|magic|nonce|password|passcode|hash|(^|_)(api_?)?key$|(invit\w*|access|verif\w*|share|join|otp|reset)_code$|^(code|otp|pin)$/i;
const PUBLIC_NAME = /mail|phone|slug|name|handle|number|domain|title|sku|url|path|(^|_)(no|id|ref|reference)$/i;

/** Whether a stranger can be taken not to know a column's value in someone else's row. They know every id. */
export function secrecyOf(table: Table, column: Column, isReferenced: boolean): Secrecy | undefined {
  const { name, type } = column;
  if (!/^(text|varchar|bpchar|citext|bytea|uuid)/.test(type)) return undefined;
  const isId = isReferenced || primaryKeyOf(table).join() === name;
  if (SECRET_NAME.test(name) && !isReferenced) return 'secret';
  if (isId) return undefined;
  if (RANDOM_DEFAULT.test(column.default ?? '')) return 'secret';
  return isUniqueColumn(table, name) && !PUBLIC_NAME.test(name) ? 'unknown' : undefined;
}
