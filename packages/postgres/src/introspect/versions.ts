import type { Grant, Profile, SchemaGraph, View } from '@sbtools/schema';

/** A Supabase project has some of these from the start, depending on its age. No migration made them. */
const PREINSTALLED = new Set(['pg_graphql', 'pg_stat_statements', 'pgjwt', 'pgsodium', 'supabase_vault']);

/**
 * Two introspected graphs without the differences that come from their servers rather than their schemas: the MAINTAIN
 * privilege of PostgreSQL 17, the way that views are printed, and what Supabase installs by itself.
 */
export function comparable(left: SchemaGraph, right: SchemaGraph, profile?: Profile): [SchemaGraph, SchemaGraph] {
  const oldest = Math.min(left.postgresVersion ?? Infinity, right.postgresVersion ?? Infinity);
  const adjust = (graph: SchemaGraph, other: SchemaGraph): SchemaGraph => {
    const version = graph.postgresVersion ?? 0;
    let adjusted = oldest < 17 ? withoutMaintain(graph) : graph;
    if (oldest < 16 && version >= 16) adjusted = { ...adjusted, views: printedAs(graph.views, other.views) };
    return profile === 'supabase' ? withoutPreinstalled(adjusted, other) : adjusted;
  };
  return [adjust(left, right), adjust(right, left)];
}

function withoutPreinstalled(graph: SchemaGraph, other: SchemaGraph): SchemaGraph {
  const others = new Set(other.extensions.map(({ name }) => name));
  return { ...graph, extensions: graph.extensions.filter(({ name }) => !PREINSTALLED.has(name) || others.has(name)) };
}

const exceptMaintain = (privileges: readonly string[] = []): string[] =>
  privileges.filter((name) => name !== 'MAINTAIN');

function withoutMaintain(graph: SchemaGraph): SchemaGraph {
  const strip = <Holder extends { grants: Grant[]; ownerRevoked?: string[] }>(holder: Holder): Holder => {
    const grants = holder.grants.flatMap(({ grantee, ...held }): Grant[] => {
      const [privileges, grantable] = [exceptMaintain(held.privileges), exceptMaintain(held.grantable)];
      return privileges.length === 0 ? [] : [{ grantee, privileges, ...(grantable.length > 0 && { grantable }) }];
    });
    const stripped: Holder = { ...holder, grants, ownerRevoked: exceptMaintain(holder.ownerRevoked) };
    if (stripped.ownerRevoked?.length === 0) delete stripped.ownerRevoked;
    return stripped;
  };
  return {
    ...graph,
    tables: graph.tables.map(strip),
    views: graph.views.map(strip),
    defaultPrivileges: graph.defaultPrivileges.map(strip),
  };
}

function printedAs(views: readonly View[], olderViews: readonly View[]): View[] {
  const older = new Map(olderViews.map((view) => [view.id, view.definition]));
  return views.map((view) => {
    const definition = older.get(view.id);
    return definition !== undefined && isSameQuery(definition, view.definition) ? { ...view, definition } : view;
  });
}

/** Enough for what a server prints, which holds no comments and no dollar quotes. */
const tokensOf = (sql: string): string[] => sql.match(/'(?:[^']|'')*'|"(?:[^"]|"")*"|[\p{L}\p{N}_$]+|\S/gu) ?? [];

/** From 16 on, a query with one table leaves the table's name off its columns. */
function isSameQuery(olderText: string, newerText: string): boolean {
  const [older, newer] = [tokensOf(olderText), tokensOf(newerText)];
  let position = 0;
  for (const [index, token] of newer.entries()) {
    const isColumn = !['FROM', 'JOIN', ':'].includes(older[position - 1] ?? '') && older[position + 3] !== '(';
    if (older[position + 1] === '.' && newer[index + 1] !== '.' && isColumn) position += 2;
    if (older[position++] !== token) return false;
  }
  return position === older.length;
}
