import { loadParser } from '@sbtools/sql/text';
import { type Atom, atomsOf } from './atoms.js';
import { isSameLiteral } from './literals.js';

/** Compares SQL as a migration has it with SQL as a server prints it. Absent on both sides is the same. */
export type SameSql = (written: string | undefined, printed: string | undefined) => boolean;

export interface SqlComparer {
  expression: SameSql;
  statement: SameSql;
}

function isSameAtom(written: Atom, printed: Atom | undefined): boolean {
  if (written.kind === 'literal' && printed?.kind === 'literal') {
    return [printed.type, written.type].some((type) => isSameLiteral(written.text, printed.text, type));
  }
  if (written.kind === 'column' && printed?.kind === 'column') {
    return written.text === printed.text && (!written.table || !printed.table || written.table === printed.table);
  }
  // A whole row is printed as t.*.
  if (written.kind === 'column') return printed?.kind === 'star';
  return written.kind === 'word' && printed?.kind === 'word' && written.text === printed.text;
}

/** A written `*` stands for the columns that the server has listed in its place. */
function isSame(written: readonly Atom[], printed: readonly Atom[]): boolean {
  const afterColumns = (start: number): number[] => {
    const ends = [start];
    for (let end = start; ['column', 'star'].includes(printed[end]?.kind ?? ''); end++) ends.push(end + 1);
    return ends;
  };
  let positions = [0];
  for (const atom of written) {
    positions =
      atom.kind === 'star'
        ? [...new Set(positions.flatMap(afterColumns))]
        : positions.filter((position) => isSameAtom(atom, printed[position])).map((position) => position + 1);
  }
  return positions.includes(printed.length);
}

/** What does not parse is not called different. */
export async function loadComparer(): Promise<SqlComparer> {
  const parser = await loadParser();
  const comparing =
    (kind: keyof SqlComparer): SameSql =>
    (written, printed) => {
      if (written === printed || written === undefined || printed === undefined) return written === printed;
      const trees = [written, printed].map((sql) => parser[kind](sql).tree);
      return trees.includes(undefined) || isSame(atomsOf(trees[0]), atomsOf(trees[1]));
    };
  return { expression: comparing('expression'), statement: comparing('statement') };
}
