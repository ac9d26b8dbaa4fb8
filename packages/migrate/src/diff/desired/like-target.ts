import { defaultPrivilegeId, type Extension, extensionId, type SchemaGraph, schemaGraph } from '@sbtools/schema';
import { byName } from '../collections.js';

/** The graph as it would be had `role` run the SQL that made it. */
export function asMadeBy(graph: SchemaGraph, role: string | undefined): SchemaGraph {
  const creator = graph.migrationRole;
  if (role === undefined || role === creator) return graph;
  const reassign = <Owned extends { owner?: string | undefined; grants?: { grantee: string }[] }>(
    object: Owned,
  ): Owned =>
    object.owner === creator
      ? {
          ...object,
          owner: role,
          ...(object.grants && { grants: object.grants.filter(({ grantee }) => grantee !== role) }),
        }
      : object;
  return schemaGraph({
    ...graph,
    migrationRole: role,
    schemas: graph.schemas.map(reassign),
    types: graph.types.map(reassign),
    sequences: graph.sequences.map(reassign),
    tables: graph.tables.map(reassign),
    views: graph.views.map(reassign),
    functions: graph.functions.map(reassign),
    publications: graph.publications.map(reassign),
    others: graph.others.map(reassign),
    defaultPrivileges: graph.defaultPrivileges.map((entry) =>
      entry.role === creator ? { ...entry, role, id: defaultPrivilegeId({ ...entry, role }) } : entry,
    ),
  });
}

/** A shadow's version of an extension says nothing about a server's, and a stand-in says only that it is installed. */
export function withTargetExtensions(
  graph: SchemaGraph,
  standIns: readonly string[],
  like: SchemaGraph | undefined,
): SchemaGraph {
  const [loaded, real] = [byName(graph.extensions), byName(like?.extensions ?? [])];
  const unpinned = ({ version: _version, defaultVersion: _default, ...extension }: Extension): Extension => extension;
  const extensions = [...new Set([...loaded.keys(), ...standIns])].map((name): Extension => {
    const extension = loaded.get(name) ?? { id: extensionId(name), name, schema: 'public' };
    if (standIns.includes(name)) return unpinned(real.get(name) ?? { ...extension, memberPrivileges: undefined });
    return extension.version === extension.defaultVersion ? unpinned(extension) : extension;
  });
  return schemaGraph({ ...graph, extensions });
}
