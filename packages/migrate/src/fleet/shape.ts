import { quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { type SchemaParts, splitSchema } from '../ledger/schema-parts.js';

/** Stands for a tenant's name, so that two tenants can be compared. */
export const ANY_TENANT = '<schema>';

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Roles, buckets and the server's version are no part of a schema. */
export const isSchemaPart = (key: string): boolean => !/^(graph$|roles |buckets )/.test(key);

/** Replaces the tenant's name where it stands as a whole name. */
export function withoutTenantName(schema: string | undefined): (text: string) => string {
  if (schema === undefined) return (text) => text;
  const spellings = [quoteIdent(schema), schema].map(escaped).join('|');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_$.])(${spellings})(?![\\p{L}\\p{N}_$])`, 'gu');
  return (text) => text.replace(pattern, ANY_TENANT);
}

/** A target's schema in a form that is equal for two targets that were built alike. */
export function shapeOf(graph: SchemaGraph, tenantSchema: string | undefined): SchemaParts {
  const generalize = withoutTenantName(tenantSchema);
  function generalizePart(key: string, text: string): string {
    // A table or a column can have the same name as the tenant.
    const isBareName = (field: string): boolean =>
      (field === 'name' || field === 'table') && !key.startsWith('schemas ');
    const replace = (field: string, value: unknown): unknown =>
      typeof value === 'string' && !(isBareName(field) && value === tenantSchema) ? generalize(value) : value;
    return tenantSchema === undefined ? text : JSON.stringify(JSON.parse(text), replace);
  }
  const parts = [...splitSchema(graph)].filter(([key]) => isSchemaPart(key));
  return new Map(parts.map(([key, text]) => [generalize(key), generalizePart(key, text)]));
}
