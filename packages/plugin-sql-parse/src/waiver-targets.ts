import type { InlineWaiver } from '@sbtools/sdk';
import type { FoldFile, Outcome, Step } from '@sbtools/sql/fold/index';

interface Extent {
  line: number;
  endLine: number;
}

interface Touch extends Extent {
  isBlock: boolean;
  /** Each gives an object's id at the end of the history. */
  ids: (() => string)[];
}

/** Finds the statement that each inline waiver is about, and the objects that it makes or changes. */
export class WaiverTargets {
  private readonly touches = new Map<FoldFile, Touch[]>();

  record({ file, location, change, follow }: Step, { created, changed, dropped }: Outcome): void {
    if (file.waivers.length === 0) return;
    const named = [...created, ...dropped].map(({ id, column }) => (column === undefined ? id : `${id}.${column}`));
    const touches = this.touches.get(file) ?? [];
    touches.push({ ...location, isBlock: change.kind === 'do', ids: [...named, ...changed].map(follow) });
    this.touches.set(file, touches);
  }

  waiversOf(file: FoldFile): InlineWaiver[] {
    const touches = this.touches.get(file) ?? [];
    return file.waivers.map((waiver) => {
      // It is about the statement that it is in or on the line of, or else the next. Inside a DO block, that is one
      // of the block's own.
      const reaches = ({ line, endLine, isBlock }: Touch): boolean => (isBlock ? line : endLine) >= waiver.line;
      const around = file.statements.find(({ endLine }) => endLine >= waiver.line);
      const target = touches.find((touch) => reaches(touch) && touch.line <= (around?.endLine ?? 0)) ?? around;
      if (!target) return { ...waiver, file: file.path };
      const { line, endLine } = target;
      const ids = touches
        .filter((touch) => touch.line >= line && touch.endLine <= endLine)
        .flatMap((touch) => touch.ids);
      return {
        ...waiver,
        file: file.path,
        statement: { line, endLine, objectIds: [...new Set(ids.map((finalId) => finalId()))] },
      };
    });
  }
}
