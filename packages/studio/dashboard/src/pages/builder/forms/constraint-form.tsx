import type { ReactNode } from 'react';
import type { ToolInput } from '../../../api/tools.js';
import { SqlField } from '../../../sql/sql-field.js';
import { Segmented, SelectField, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { columnList, columnNames, NamesField, ReferenceField, TableField, useChosenTable } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

type Input = ToolInput<'studio-add-constraint'>;

interface Values {
  type: NonNullable<Input['type']>;
  name: string;
  columns: string[];
  references: string;
  onDelete: NonNullable<Input['onDelete']> | '';
  expression: string;
}

const BLANK: Values = { type: 'fk', name: '', columns: [], references: '', onDelete: '', expression: '' };

export function ConstraintForm({ title }: { title: string }): ReactNode {
  const { values, bind, reset } = useForm('constraint', BLANK);
  const table = useChosenTable();
  const { type } = values;
  const [name, columns, references, expression] = [
    given(values.name),
    columnList(table, values.columns),
    given(values.references),
    given(values.expression),
  ];
  const { input, needs } = {
    fk: {
      input: { columns, references, onDelete: values.onDelete || undefined },
      needs: { 'a column': columns, 'what it references': references },
    },
    unique: { input: { columns }, needs: { 'a column': columns } },
    check: { input: { expression }, needs: { 'a condition': expression } },
  }[type];
  return (
    <Scaffold
      title={title}
      tool="studio-add-constraint"
      input={{ entity: table?.id, name, type, ...input }}
      needs={{ 'a table': table, ...needs }}
      onWritten={reset}
    >
      <div className="field-row">
        <TableField />
        <TextField label="Name" placeholder="from the columns" {...bind('name')} />
      </div>
      <Segmented
        label="Kind"
        choices={[
          ['fk', 'Foreign key'],
          ['unique', 'Unique'],
          ['check', 'Check'],
        ]}
        {...bind('type')}
      />
      {type === 'check' ? (
        <SqlField label="Condition" placeholder="total >= 0" tableId={table?.id} {...bind('expression')} />
      ) : (
        <NamesField label="Columns" names={columnNames(table)} {...bind('columns')} />
      )}
      {type === 'fk' && (
        <div className="field-row">
          <ReferenceField label="References" placeholder="public.customers(id)" {...bind('references')} />
          <SelectField
            label="When that row is deleted"
            choices={[
              ['', 'Refuse'],
              ['cascade', 'Delete this row too'],
              ['set-null', 'Set it to null'],
            ]}
            {...bind('onDelete')}
          />
        </div>
      )}
    </Scaffold>
  );
}
