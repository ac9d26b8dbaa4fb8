import { usesOf } from '@sbtools/analyzer';
import type { SourceLocation } from '@sbtools/schema';
import { locator, splitStatements } from '@sbtools/sql/text';
import type { LiveProject } from '../live-project.js';
import { chainsIn, idOf, type Named } from '../names.js';
import { type Cursor, nameAt } from './name-at.js';

/** Where the object under the cursor was made, and then where it was last changed. */
export async function definitionsAt(live: LiveProject, cursor: Cursor): Promise<SourceLocation[]> {
  const { named } = (await nameAt(live, cursor)) ?? {};
  if (!named) return [];
  const { object } = named;
  const origin = object.origin ?? (named.kind === 'column' ? named.relation.origin : undefined);
  const places = [origin, 'definedAt' in object ? object.definedAt : undefined, object.changedAt].filter(
    (place) => place !== undefined,
  );
  return [...new Map(places.map((place) => [`${place.file}:${place.line}`, place])).values()];
}

/** Where the migrations write the object's present name, and the application's calls that use it. */
export async function referencesAt(live: LiveProject, cursor: Cursor): Promise<SourceLocation[]> {
  const { named } = (await nameAt(live, cursor)) ?? {};
  if (!named) return [];
  const inSql = live
    .analyzerFor(cursor.path)
    .history()
    .migrations.flatMap(({ path, sql }) => mentionsOf(named, path, sql));
  const id = idOf(named).replace(/\(.*/s, '');
  const calls = (await usesOf(live.analyzerFor())).filter(({ objectId, viaStar }) => objectId === id && !viaStar);
  return [...inSql, ...calls.map(({ file, line, column }) => ({ file, line, column }))];
}

function mentionsOf(named: Named, file: string, sql: string): SourceLocation[] {
  const { name } = named.object;
  if (!sql.toLowerCase().includes(name.toLowerCase())) return [];
  const locate = locator(sql);
  const schema = 'schema' in named.object ? named.object.schema : undefined;
  return splitStatements(sql).flatMap(({ text, start }) => {
    const chains = chainsIn(text, start);
    // Many tables have a column of one name, so a column counts only beside its own table.
    if (named.kind === 'column' && !chains.some(({ parts }) => parts.includes(named.relation.name))) return [];
    return chains
      .filter(({ parts }) => {
        const index = parts.lastIndexOf(name);
        return index === 0 || (index > 0 && (schema === undefined || parts[index - 1] === schema));
      })
      .map((chain) => ({ file, ...locate(chain.start) }));
  });
}
