/** A change of name that someone has approved. */
export interface Rename {
  kind: 'table' | 'column' | 'label';
  schema: string;
  /** The bare name of a column's table or a label's enum, as it is before the plan. */
  parent?: string;
  from: string;
  to: string;
  /** For a table that moves to another schema. */
  toSchema?: string;
}

/** The renames that lead back. */
export function invertRenames(renames: readonly Rename[]): Rename[] {
  return renames.map(({ from, to, toSchema, ...rename }) => {
    if (toSchema !== undefined) return { ...rename, schema: toSchema, toSchema: rename.schema, from: to, to: from };
    const table = renames.find(
      (other) => other.kind === 'table' && other.schema === rename.schema && other.from === rename.parent,
    );
    const holder = rename.kind === 'column' && table && { schema: table.toSchema ?? table.schema, parent: table.to };
    return { ...rename, ...holder, from: to, to: from };
  });
}

/** As `--rename` takes it. */
export const renameFlag = ({ schema, parent, from, to, toSchema }: Rename): string =>
  `${schema}.${parent === undefined ? '' : `${parent}.`}${from}=${toSchema === undefined ? '' : `${toSchema}.`}${to}`;
