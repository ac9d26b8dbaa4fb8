import type { Table } from '@sbtools/schema';

export const isUniqueColumn = ({ constraints }: Table, column: string): boolean =>
  constraints.some(({ type, columns }) => (type === 'primary_key' || type === 'unique') && columns.join() === column);
