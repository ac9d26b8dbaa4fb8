/** PostgreSQL truncates longer identifiers. */
export const MAX_NAME_BYTES = 63;

const encoder = new TextEncoder();
const byteLength = (text: string): number => encoder.encode(text).length;

/** Cuts a name to a number of bytes, at the end of a character. */
export function truncateName(text: string, bytes: number = MAX_NAME_BYTES): string {
  const characters = [...text].slice(0, bytes);
  while (byteLength(characters.join('')) > bytes) characters.pop();
  return characters.join('');
}

/** `table_columns_label` as PostgreSQL generates it: the longer of the first two parts is cut until the name fits. */
export function generatedName(table: string, columns: string, label: string): string {
  const room = MAX_NAME_BYTES - label.length - (columns ? 2 : 1);
  let [tableBytes, columnBytes] = [byteLength(table), byteLength(columns)];
  if (tableBytes + columnBytes <= room) return columns ? `${table}_${columns}_${label}` : `${table}_${label}`;
  while (tableBytes + columnBytes > room) {
    if (tableBytes > columnBytes) tableBytes--;
    else columnBytes--;
  }
  return [truncateName(table, tableBytes), ...(columns ? [truncateName(columns, columnBytes)] : []), label].join('_');
}

/** The name that PostgreSQL 18 gives to an unnamed NOT NULL constraint, unless the schema already has one of that name. */
export const defaultNotNullName = (table: string, column: string): string => generatedName(table, column, 'not_null');
