import { href } from './url-state.js';

export const tableLink = (tableId: string): string => href('/', { table: tableId });

/** `path` is from the project root, as findings give it. */
export const migrationLink = (path: string, line?: number): string => href('/migrations', { file: path, line });

export const builderLink = (form: string, tableId?: string): string =>
  href('/schema-builder', { form, table: tableId });
