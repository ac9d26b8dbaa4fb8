import type { Extension, Grant, Profile, SchemaGraph, View } from '@sbtools/schema';

/** A Supabase project has some of these from the start, depending on its age. No migration made them. */
const PREINSTALLED = new Set(['pg_graphql', 'pg_stat_statements', 'pgjwt', 'pgsodium', 'supabase_vault']);

/**
 * Two introspected graphs without the differences that come from their servers rather than their schemas: the MAINTAIN
 * privilege of PostgreSQL 17, the way that views are printed, the versions of extensions, and what Supabase installs by itself.
 */
export function comparable(left: SchemaGraph, right: SchemaGraph, profile?: Profile): [SchemaGraph, SchemaGraph] {
  const oldest = Math.min(left.postgresVersion ?? Infinity, right.postgresVersion ?? Infinity);
  const adjust = (graph: SchemaGraph, other: SchemaGraph): SchemaGraph => {
    const version = graph.postgresVersion ?? 0;
    let adjusted = oldest < 17 ? withoutMaintain(graph) : graph;
    if (oldest < 16 && version >= 16) adjusted = { ...adjusted, views: printedAs(adjusted.views, other.views) };
    return { ...adjusted, extensions: comparableExtensions(graph, other, profile) };
  };
  return [adjust(left, right), adjust(right, left)];
}

/** A stand-in has no version, and each server has its own newest one. */
function comparableExtensions(graph: SchemaGraph, other: SchemaGraph, profile: Profile | undefined): Extension[] {
  const twins = new Map(other.extensions.map((extension) => [extension.name, extension]));
  return graph.extensions.flatMap((extension) => {
    const twin = twins.get(extension.name);
    if (!twin) return profile === 'supabase' && PREINSTALLED.has(extension.name) ? [] : [extension];
    const { version, defaultVersion, ...unversioned } = extension;
    const areNewest = version === defaultVersion && twin.version === twin.defaultVersion;
    return [areNewest || version === undefined || twin.version === undefined ? unversioned : extension];
  });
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
