import { groupBy } from '@sbtools/sdk/group-by';
import type { ForeignKey, TableModel } from './model.js';

// A layered drawing of 200 tables is a column as tall as ten screens, since most reference the same few. Here each
// table is listed under one table that it references, as in an outline, and the outline is poured into columns.

export const LINE_HEIGHT = 22;
const GAP_X = 14;
const GAP_Y = 5;
const INDENT = 10;
const MAX_INDENTS = 7;
const MIN_ROWS = 12;
const MAX_ROWS = 60;
/** Columns are narrow once there are so many lines that wide ones would not fit a window. */
const [WIDE, NARROW, MANY_LINES] = [260, 206, 110];

interface OutlineEntry {
  /** A schema's name heads its tables. */
  item: TableModel | string;
  x: number;
  y: number;
  width: number;
}

interface OutlineLayout {
  entries: OutlineEntry[];
  /** A branch is the key that its table is listed by. */
  routes: { key: ForeignKey; path: string; isBranch: boolean }[];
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
): OutlineLayout {
  const schemas = [...groupBy(models, ({ table }) => table.schema)].sort(
    ([, left], [, right]) => right.length - left.length,
  );
  const lines = schemas.flatMap(([schema, members]): Line[] => [
    { item: schema, depth: 0 },
    ...outlineOf(members, keys),
  ]);
  const width = lines.length > MANY_LINES ? NARROW : WIDE;
  const [stepX, stepY] = [width + GAP_X, LINE_HEIGHT + GAP_Y];
  const columns = Math.max(1, Math.round(Math.sqrt((lines.length * aspect * stepY) / stepX)));
  const rows = Math.min(MAX_ROWS, Math.max(MIN_ROWS, Math.ceil(lines.length / columns)));

  const entries = lines.map(({ item, depth }, index) => {
    const indent = Math.min(depth, MAX_INDENTS) * INDENT;
    return { item, x: Math.floor(index / rows) * stepX + indent, y: (index % rows) * stepY, width: width - indent };
  });
  const byId = new Map(entries.flatMap((entry) => (typeof entry.item === 'string' ? [] : [[entry.item.id, entry]])));
  const homes = new Set(lines.map(({ key }) => key));
  const routes = keys.flatMap((key) => {
    const [from, to, isBranch] = [byId.get(key.from), byId.get(key.to), homes.has(key)];
    return from && to ? [{ key, isBranch, path: isBranch ? branchPath(from, to) : detourPath(from, to) }] : [];
  });
  return { entries, routes };
}

const rightOf = ({ x, width }: OutlineEntry): number => x + width;
const middleOf = ({ y }: OutlineEntry): number => y + LINE_HEIGHT / 2;

/** Down from the table that it is listed under, or from the top if that is in an earlier column. */
function branchPath(child: OutlineEntry, parent: OutlineEntry): string {
  const top = rightOf(parent) === rightOf(child) ? parent.y + LINE_HEIGHT : -GAP_Y;
  return `M${child.x - INDENT / 2} ${top}V${middleOf(child)}H${child.x}`;
}

/** Along the gaps beside the columns and above them, so that it crosses no name. */
function detourPath(from: OutlineEntry, to: OutlineEntry): string {
  const across = rightOf(from) === rightOf(to) ? '' : `V${-GAP_X}H${rightOf(to) + GAP_X / 2}`;
  return `M${rightOf(from)} ${middleOf(from)}h${GAP_X / 2}${across}V${middleOf(to)}H${rightOf(to)}`;
}
