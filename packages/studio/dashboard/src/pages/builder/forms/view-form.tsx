import type { ReactNode } from 'react';
import { SqlField } from '../../../sql/sql-field.js';
import { TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { RolesField, SchemaField } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

export function ViewForm({ title }: { title: string }): ReactNode {
  const { values, bind, reset } = useForm('view', { schema: 'public', name: '', query: '', roles: '' });
  const [name, query] = [given(values.name), given(values.query)];
  return (
    <Scaffold
      title={title}
      tool="studio-create-view"
      input={{ schema: given(values.schema), name, query, roles: given(values.roles) }}
      needs={{ 'a name': name, 'a query': query }}
      onWritten={reset}
    >
      <div className="field-row">
        <SchemaField {...bind('schema')} />
        <TextField label="Name" placeholder="open_invoices" {...bind('name')} />
      </div>
      <SqlField
        tall
        label="Query"
        placeholder="select id, total from public.invoices"
        hint="It runs as the caller, so the policies of its tables hold."
        {...bind('query')}
      />
      <RolesField label="Roles that can read it" placeholder="those that can read its tables" {...bind('roles')} />
    </Scaffold>
  );
}
