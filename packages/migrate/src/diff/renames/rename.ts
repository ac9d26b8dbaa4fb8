/** A change of name that someone has approved. */
export interface Rename {
  kind: 'table' | 'column' | 'label';
  schema: string;
  /** The bare name of a column's table or a label's enum, as it is before the plan. */
  parent?: string;
  from: string;
  to: string;
}

/** The renames that lead back. */
export function invertRenames(renames: readonly Rename[]): Rename[] {
  return renames.map(({ from, to, ...rename }) => {
    const table = renames.find(
      (other) => other.kind === 'table' && other.schema === rename.schema && other.from === rename.parent,
    );
    return { ...rename, ...(rename.kind === 'column' && table && { parent: table.to }), from: to, to: from };
  });
}

/** As `--rename` takes it. */
export const renameFlag = ({ schema, parent, from, to }: Rename): string =>
  `${[schema, parent, from].filter((part) => part !== undefined).join('.')}=${to}`;
