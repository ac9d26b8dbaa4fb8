/** The renames and moves of a history, each at its mark in the store's journal. */
export class Renames {
  private readonly byOldId = new Map<string, { mark: number; to: string }[]>();

  record(from: string, to: string, mark: number): void {
    this.byOldId.set(from, [...(this.byOldId.get(from) ?? []), { mark, to }]);
  }

  /** The id at the mark `until` of the object that had this id at the mark `since`. */
  follow(id: string, since: number, until = Number.POSITIVE_INFINITY): string {
    const next = this.byOldId.get(id)?.find(({ mark }) => mark > since && mark <= until);
    return next ? this.follow(next.to, next.mark, until) : id;
  }
}
