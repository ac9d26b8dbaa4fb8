import type { Column, Constraint, Index, Table } from '@sbtools/schema';
import { hasOtherType } from '../score.js';
import { contrast, differing, differingParts, quoted } from './phrases.js';
import type { SqlComparer } from './same-sql.js';

type Pair<Item> = readonly [inFiles: Item, inDatabase: Item];

const onOrOff = (isOn: boolean | undefined): string => (isOn ? 'on' : 'off');

export function tableDrift(tables: Pair<Table>, same: SqlComparer): string[] {
  const [inFiles, inDatabase] = tables;
  const own = <Part>(parts: (table: Table) => Part[]): Pair<Part[]> => [parts(inFiles), parts(inDatabase)];
  const constraints = own((table) => table.constraints.filter((constraint) => !constraint.inherited));
  const indexes = own((table) => table.indexes.filter((index) => index.parent === undefined));
  return [
    ...differing('row-level security', tables, (table) => onOrOff(table.rlsEnabled)),
    ...differing('forced row-level security', tables, (table) => onOrOff(table.rlsForced)),
    ...(inFiles.columnsUnknown
      ? ['the migrations do not show all of its columns']
      : differingParts(
          'column',
          own((table) => table.columns),
          (subject, pair) => columnDrift(subject, pair, same),
        )),
    ...differingParts('constraint', constraints, (subject, pair) => constraintDrift(subject, pair, same)),
    ...differingParts('index', indexes, (subject, pair) => indexDrift(subject, pair, same)),
  ];
}

/** DEFAULT NULL is stored as no default, or as a typed null. */
const defaultOf = ({ default: value, generated }: Column): string | undefined =>
  /^null(::.*)?$/i.test(value ?? '') ? undefined : (value ?? generated);

function columnDrift(subject: string, columns: Pair<Column>, same: SqlComparer): string[] {
  const [inFiles, inDatabase] = columns;
  const [written, printed] = columns.map(defaultOf);
  return [
    ...(hasOtherType(inFiles, inDatabase) ? [contrast(subject, inDatabase.type, inFiles.type)] : []),
    ...differing(subject, columns, (column) => (column.nullable ? 'nullable' : 'NOT NULL')),
    ...(same.expression(written, printed)
      ? []
      : [contrast(`the default of ${subject}`, quoted(printed), quoted(written))]),
  ];
}

const onDelete = ({ definition }: Constraint): string =>
  /\bon\s+delete\s+(cascade|restrict|set\s+\w+)/i.exec(definition)?.[1]?.toLowerCase().replace(/\s+/, ' ') ?? '';

function constraintDrift(subject: string, [inFiles, inDatabase]: Pair<Constraint>, same: SqlComparer): string[] {
  const shape = (constraint: Constraint): string => {
    const { type, columns, references } = constraint;
    return type === 'check' || type === 'exclusion'
      ? type
      : [type, columns, references?.table, onDelete(constraint)].join();
  };
  const isSame = shape(inFiles) === shape(inDatabase) && same.expression(inFiles.expression, inDatabase.expression);
  return isSame ? [] : [contrast(subject, quoted(inDatabase.definition), quoted(inFiles.definition))];
}

function indexDrift(subject: string, [inFiles, inDatabase]: Pair<Index>, same: SqlComparer): string[] {
  if (inDatabase.invalid) return [`${subject} is invalid in the database, left by a build that failed`];
  const isSameKey = (key: string, index: number): boolean => {
    const other = inDatabase.columns[index];
    return key === other || ((key.startsWith('(') || other?.startsWith('(') === true) && same.expression(key, other));
  };
  const isSame =
    inFiles.unique === inDatabase.unique &&
    inFiles.method === inDatabase.method &&
    inFiles.columns.length === inDatabase.columns.length &&
    inFiles.columns.every(isSameKey) &&
    same.expression(inFiles.predicate, inDatabase.predicate);
  return isSame ? [] : [contrast(subject, quoted(inDatabase.definition), quoted(inFiles.definition))];
}
