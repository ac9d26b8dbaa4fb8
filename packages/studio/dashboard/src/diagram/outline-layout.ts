import { groupBy } from '../lib/group-by.js';
import type { ForeignKey, TableModel } from './model.js';

// A layered drawing of 200 tables is a column as tall as ten screens, since most reference the same few. Here each
// table is listed under one table that it references, as in an outline, and the outline is poured into columns.

export const OUTLINE = { width: 208, height: 22, gapX: 12, gapY: 5, indent: 10 };
const MAX_INDENTS = 7;
const MAX_ROWS = 60;

export interface OutlineEntry {
  /** A schema's name heads its tables. */
  item: TableModel | string;
  x: number;
  y: number;
  width: number;
  /** The line up to the table that it is listed under, or to the top if that is in an earlier column. */
  branch?: { key: ForeignKey; path: string };
}

interface Line {
  item: TableModel | string;
  depth: number;
  key?: ForeignKey;
}

/** Of a table's keys, the one to the least referenced table says most about where it belongs. */
function homeKeys(keys: readonly ForeignKey[]): Map<string, ForeignKey> {
  const incoming = groupBy(keys, ({ to }) => to);
  const popularity = ({ to }: ForeignKey): number => incoming.get(to)?.length ?? 0;
  const homes = new Map<string, ForeignKey>();
  const leadsTo = (start: string, end: string): boolean => {
    for (let id: string | undefined = start; id !== undefined; id = homes.get(id)?.to) if (id === end) return true;
    return false;
  };
  for (const key of keys.toSorted((left, right) => popularity(left) - popularity(right))) {
    if (!homes.has(key.from) && !leadsTo(key.to, key.from)) homes.set(key.from, key);
  }
  return homes;
}

function outlineOf(models: readonly TableModel[], keys: readonly ForeignKey[]): Line[] {
  const ids = new Set(models.map(({ id }) => id));
  const homes = homeKeys(keys.filter(({ from, to }) => ids.has(from) && ids.has(to)));
  const children = groupBy(models, ({ id }) => homes.get(id)?.to);
  const below = (parent: string | undefined, depth: number): Line[][] =>
    (children.get(parent) ?? []).map((item) => [
      { item, depth, key: homes.get(item.id) },
      // Small families first, so that they stay near their parent.
      ...below(item.id, depth + 1)
        .sort((left, right) => left.length - right.length)
        .flat(),
    ]);
  return below(undefined, 0)
    .sort((left, right) => right.length - left.length)
    .flat();
}

/** `aspect` is the width over the height of the space to fill. */
export function layOutOutline(
  models: readonly TableModel[],
  keys: readonly ForeignKey[],
  aspect: number,
): OutlineEntry[] {
  const schemas = [...groupBy(models, ({ table }) => table.schema)].sort(
    ([, left], [, right]) => right.length - left.length,
  );
  const lines = schemas.flatMap(([schema, members]): Line[] => [
    { item: schema, depth: 0 },
    ...outlineOf(members, keys),
  ]);
  const [stepX, stepY] = [OUTLINE.width + OUTLINE.gapX, OUTLINE.height + OUTLINE.gapY];
  const columns = Math.max(1, Math.round(Math.sqrt((lines.length * aspect * stepY) / stepX)));
  const rows = Math.min(MAX_ROWS, Math.max(12, Math.ceil(lines.length / columns)));

  const placed = new Map<string, { column: number; y: number }>();
  return lines.map(({ item, depth, key }, index) => {
    const column = Math.floor(index / rows);
    const indentAt = (level: number): number => Math.min(level, MAX_INDENTS) * OUTLINE.indent;
    const [x, y] = [column * stepX + indentAt(depth), (index % rows) * stepY];
    if (typeof item !== 'string') placed.set(item.id, { column, y });
    const entry = { item, x, y, width: OUTLINE.width - indentAt(depth) };
    const parent = key && placed.get(key.to);
    if (!parent) return entry;
    const top = parent.column === column ? parent.y + OUTLINE.height : -OUTLINE.gapY;
    return { ...entry, branch: { key, path: `M${x - OUTLINE.indent / 2} ${top}V${y + OUTLINE.height / 2}H${x}` } };
  });
}
