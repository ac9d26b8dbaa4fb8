import type { ReactNode } from 'react';
import { Checkbox, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { TableField, TypeField, useChosenTable } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

export function ColumnForm({ title }: { title: string }): ReactNode {
  const { values, bind, reset } = useForm('column', { name: '', type: 'text', default: '', nullable: true });
  const [entity, name, type] = [useChosenTable()?.id, given(values.name), given(values.type)];
  return (
    <Scaffold
      title={title}
      tool="studio-add-column"
      input={{ entity, name, type, nullable: values.nullable, default: given(values.default) }}
      needs={{ 'a table': entity, 'a name': name, 'a type': type }}
      onWritten={reset}
    >
      <TableField />
      <div className="field-row">
        <TextField label="Name" placeholder="due_at" {...bind('name')} />
        <TypeField label="Type" {...bind('type')} />
      </div>
      <TextField
        label="Default"
        placeholder="none"
        hint="An SQL expression, such as now() or 'draft'."
        {...bind('default')}
      />
      <Checkbox label="Allow nulls" hint="Without nulls, the rows that exist need a default." {...bind('nullable')} />
    </Scaffold>
  );
}
