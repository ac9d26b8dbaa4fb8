import type { AccessCell, AccessChange, AccessMatrixData } from '@sbtools/sdk';
import { accessLevelSchema } from '@sbtools/sdk/artifact-schemas';
import { VERBS } from '../questions/wording.js';

type Located = AccessCell & { objectId: string };

const cellsOf = ({ objects }: AccessMatrixData): Map<string, Located> =>
  new Map(
    objects.flatMap(({ id, cells }) =>
      cells.map((cell) => [`${cell.role} ${cell.command} ${id}`, { ...cell, objectId: id }]),
    ),
  );

/** Within `conditional`, letting strangers in is a step up. */
const rankOf = (cell: AccessCell | undefined): number =>
  cell ? accessLevelSchema.options.indexOf(cell.level) + (cell.reachesOthers ? 0.5 : 0) : 0;

function extentOf({ command, level, reachesOthers }: AccessCell): string {
  if (command === 'execute') return reachesOthers ? ", and so reach other people's rows" : '';
  if (level === 'own') return ' (own rows)';
  if (level === 'conditional') return reachesOthers ? " (some of other people's rows)" : ' (with some standing)';
  return ' (every row)';
}

function sentenceOf(cell: Located, direction: AccessChange['direction'], now: AccessCell | undefined): string {
  const { role, command, objectId } = cell;
  const act = `${command === 'execute' ? 'call' : command === 'insert' ? 'add to' : command === 'delete' ? 'delete from' : VERBS[command]} ${objectId}`;
  if (!now || now.level === 'none') return `${role} can no longer ${act}`;
  return `${role} can ${direction === 'opens' ? 'now' : 'now only'} ${act}${extentOf(now)}`;
}

/** What opens and closes from one matrix to the next, openings first. */
export function changesBetween(before: AccessMatrixData, after: AccessMatrixData): AccessChange[] {
  const [old, current] = [cellsOf(before), cellsOf(after)];
  const changes = [...new Map([...old, ...current])].flatMap(([key, cell]): AccessChange[] => {
    const [was, now] = [old.get(key), current.get(key)];
    const columnsOf = (each: AccessCell | undefined): number => each?.columns?.length ?? Number.MAX_SAFE_INTEGER;
    const step = rankOf(now) - rankOf(was) || (rankOf(now) > 0 ? columnsOf(now) - columnsOf(was) : 0);
    if (step === 0) return [];
    const direction = step > 0 ? 'opens' : 'closes';
    const columns = now?.columns && now.level !== 'none' ? `, in the columns ${now.columns.join(', ')}` : '';
    const { objectId, role, command } = cell;
    return [
      {
        objectId,
        role,
        command,
        from: was?.level ?? 'none',
        to: now?.level ?? 'none',
        direction,
        text: sentenceOf(cell, direction, now) + columns,
      },
    ];
  });
  return [
    ...changes.filter(({ direction }) => direction === 'opens'),
    ...changes.filter(({ direction }) => direction === 'closes'),
  ];
}
