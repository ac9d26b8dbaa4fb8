import { type Extension, type Grant, type Profile, type SchemaGraph, supports, type View } from '@sbtools/schema';
import { canonicalTokens, withSpellingOf } from './spelling.js';

/** A Supabase project has some of these from the start, depending on its age. No migration made them. */
const PREINSTALLED = new Set(['pg_graphql', 'pg_stat_statements', 'pgjwt', 'pgsodium', 'supabase_vault']);

/**
 * Two introspected graphs without the differences that come from their servers rather than their schemas: what only the
 * newer version records, the way that SQL is printed, the versions of extensions, and what Supabase installs by itself.
 */
export function comparable(left: SchemaGraph, right: SchemaGraph, profile?: Profile): [SchemaGraph, SchemaGraph] {
  const oldest = Math.min(left.postgresVersion ?? Infinity, right.postgresVersion ?? Infinity);
  const adjust = (graph: SchemaGraph, other: SchemaGraph): SchemaGraph => {
    const version = graph.postgresVersion ?? 0;
    let adjusted = supports(oldest, 'maintainPrivilege') ? graph : withoutMaintain(graph);
    if (!supports(oldest, 'unqualifiedViewColumns') && supports(version, 'unqualifiedViewColumns'))
      adjusted = { ...adjusted, views: printedAs(adjusted.views, other.views) };
    if (!supports(oldest, 'notNullConstraints') && supports(version, 'notNullConstraints'))
      adjusted = withoutNotNullNames(adjusted);
    return { ...adjusted, extensions: comparableExtensions(graph, other, profile) };
  };
  const [first, second] = [adjust(left, right), adjust(right, left)];
  return [withSpellingOf(first, second), second];
}

function withoutNotNullNames(graph: SchemaGraph): SchemaGraph {
  const tables = graph.tables.map((table) => ({
    ...table,
    columns: table.columns.map(({ notNull, ...column }) => {
      const { name: _name, comment: _comment, ...flags } = notNull ?? {};
      return Object.keys(flags).length > 0 ? { ...column, notNull: flags } : column;
    }),
  }));
  return { ...graph, tables };
}

/** A stand-in has no version, and each server has its own newest one. */
function comparableExtensions(graph: SchemaGraph, other: SchemaGraph, profile: Profile | undefined): Extension[] {
  const twins = new Map(other.extensions.map((extension) => [extension.name, extension]));
  return graph.extensions.flatMap(({ memberPrivileges, ...rest }) => {
    const twin = twins.get(rest.name);
    // Supabase grants on members itself, and a stand-in's members are not the real ones.
    const hasKnownMembers = profile !== 'supabase' && memberPrivileges && (!twin || twin.memberPrivileges);
    const extension: Extension = hasKnownMembers ? { ...rest, memberPrivileges } : rest;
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

/** From 16 on, a query with one table leaves the table's name off its columns. */
function isSameQuery(olderText: string, newerText: string): boolean {
  const [older, newer] = [canonicalTokens(olderText), canonicalTokens(newerText)];
  let position = 0;
  for (const [index, token] of newer.entries()) {
    const isColumn = !['FROM', 'JOIN', ':'].includes(older[position - 1] ?? '') && older[position + 3] !== '(';
    if (older[position + 1] === '.' && newer[index + 1] !== '.' && isColumn) position += 2;
    if (older[position++] !== token) return false;
  }
  return position === older.length;
}
