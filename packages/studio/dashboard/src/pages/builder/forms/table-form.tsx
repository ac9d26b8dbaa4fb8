import type { ReactNode } from 'react';
import { Checkbox, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { SchemaField } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';
import { blankColumn, ColumnRows, definitionsOf } from './column-rows.js';

export function TableForm({ title }: { title: string }): ReactNode {
  const { values, bind, reset } = useForm('table', {
    schema: 'public',
    name: '',
    columns: [blankColumn(0)],
    rls: true,
  });
  const [schema = 'public', name] = [given(values.schema), given(values.name)];
  return (
    <Scaffold
      title={title}
      tool="studio-create-table"
      input={{ schema, name, column: definitionsOf(values.columns), rls: values.rls }}
      needs={{ 'a name': name }}
      newTableId={`${schema}.${name}`}
      onWritten={reset}
    >
      <div className="field-row">
        <SchemaField {...bind('schema')} />
        <TextField label="Name" placeholder="invoices" {...bind('name')} />
      </div>
      <ColumnRows {...bind('columns')} />
      <Checkbox label="Row-level security" hint="API roles reach no row until a policy lets them." {...bind('rls')} />
    </Scaffold>
  );
}
