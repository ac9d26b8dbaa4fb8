import type { ReactNode } from 'react';
import { Checkbox, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { ReferenceField, TableField, TypeField, useChosenTable } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

export function ColumnForm({ title }: { title: string }): ReactNode {
  const { values, bind, reset } = useForm('column', {
    name: '',
    type: '',
    references: '',
    default: '',
    nullable: true,
  });
  const [entity, name, references] = [useChosenTable()?.id, given(values.name), given(values.references)];
  const type = given(values.type) ?? (references ? undefined : 'text');
  return (
    <Scaffold
      title={title}
      tool="studio-add-column"
      input={{ entity, name, type, references, nullable: values.nullable, default: given(values.default) }}
      needs={{ 'a table': entity, 'a name': name }}
      onWritten={reset}
    >
      <TableField />
      <div className="field-row">
        <TextField label="Name" placeholder="due_at" {...bind('name')} />
        <TypeField label="Type" placeholder={references ? 'as its key' : 'text'} {...bind('type')} />
      </div>
      <ReferenceField label="References" placeholder="none" {...bind('references')} />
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
