import type { InlineWaiver } from '@sbtools/sdk';
import type { Catalog, FoldEvent, FoldFile, Outcome, Trail } from '@sbtools/sql/fold';

interface Extent {
  line: number;
  endLine: number;
}

interface Touch extends Extent {
  isBlock: boolean;
  objects: Trail[];
}

/** A waiver whose objects may yet be renamed. */
export interface PlacedWaiver extends Omit<InlineWaiver, 'statement'> {
  statement?: Extent & { objects: Trail[] };
}

/** Finds the statement that each inline waiver is about, and the objects that it makes or changes. */
export class WaiverTargets {
  private readonly touches: Touch[] = [];

  record({ file, location, change, catalog }: FoldEvent, { created, changed, dropped }: Outcome): void {
    if (file.waivers.length === 0) return;
    const named = [...created, ...dropped].map(({ id, column }) => (column === undefined ? id : `${id}.${column}`));
    const objects = [...named, ...changed].map((id) => catalog.trail(id));
    this.touches.push({ ...location, isBlock: change.kind === 'do', objects });
  }

  finish(file: FoldFile): PlacedWaiver[] {
    const touches = this.touches.splice(0);
    return file.waivers.map((waiver) => {
      // It is about the statement that it is in or on the line of, or else the next. Inside a DO block, that is one
      // of the block's own.
      const reaches = ({ line, endLine, isBlock }: Touch): boolean => (isBlock ? line : endLine) >= waiver.line;
      const around = file.statements.find(({ endLine }) => endLine >= waiver.line);
      const target = touches.find((touch) => reaches(touch) && touch.line <= (around?.endLine ?? 0)) ?? around;
      if (!target) return { ...waiver, file: file.path };
      const { line, endLine } = target;
      const objects = touches
        .filter((touch) => touch.line >= line && touch.endLine <= endLine)
        .flatMap((touch) => touch.objects);
      return { ...waiver, file: file.path, statement: { line, endLine, objects } };
    });
  }
}

export function withFinalIds({ statement, ...waiver }: PlacedWaiver, final: Catalog): InlineWaiver {
  if (!statement) return waiver;
  const { line, endLine, objects } = statement;
  const objectIds = [...new Set(objects.map((trail) => final.currentId(trail)))];
  return { ...waiver, statement: { line, endLine, objectIds } };
}
