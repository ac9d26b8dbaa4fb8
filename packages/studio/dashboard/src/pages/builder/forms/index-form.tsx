import type { ReactNode } from 'react';
import { SqlField } from '../../../sql/sql-field.js';
import { Checkbox, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { columnList, columnNames, NamesField, TableField, useChosenTable } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

export function IndexForm({ title }: { title: string }): ReactNode {
  const { values, bind, reset } = useForm('index', { name: '', columns: [] as string[], unique: false, where: '' });
  const table = useChosenTable();
  const columns = columnList(table, values.columns);
  return (
    <Scaffold
      title={title}
      tool="studio-add-index"
      input={{
        entity: table?.id,
        name: given(values.name),
        columns,
        unique: values.unique,
        where: given(values.where),
      }}
      needs={{ 'a table': table, 'a column': columns }}
      onWritten={reset}
    >
      <TableField />
      <NamesField
        label="Columns"
        hint="In the order that you tick them."
        names={columnNames(table)}
        {...bind('columns')}
      />
      <TextField label="Name" placeholder="from the columns" {...bind('name')} />
      <SqlField label="Only rows where" placeholder="all rows" tableId={table?.id} {...bind('where')} />
      <Checkbox label="Unique" {...bind('unique')} />
    </Scaffold>
  );
}
