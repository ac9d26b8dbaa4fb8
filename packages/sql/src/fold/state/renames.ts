/** The renames and moves of a history, in order. */
export class Renames {
  private readonly byOldId = new Map<string, { moment: number; to: string }[]>();
  private count = 0;

  record(from: string, to: string): void {
    this.byOldId.set(from, [...(this.byOldId.get(from) ?? []), { moment: this.count++, to }]);
  }

  /** Follows the object that has this id now. The function that it gives tells the object's id when it is called. */
  follow(id: string, since = this.count): () => string {
    return () => {
      let [current, moment] = [id, since];
      for (;;) {
        const next = this.byOldId.get(current)?.find((rename) => rename.moment >= moment);
        if (!next) return current;
        [current, moment] = [next.to, next.moment + 1];
      }
    };
  }
}
