import type { PolicyCommand } from '@sbtools/schema';
import type { ReactNode } from 'react';
import { useSchema } from '../../../api/queries.js';
import type { ToolInput } from '../../../api/tools.js';
import { useParam } from '../../../lib/url-state.js';
import { SqlField } from '../../../sql/sql-field.js';
import { Segmented, SelectField, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { columnNames, RolesField, TableField, useChosenTable } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

type Template = NonNullable<ToolInput<'studio-add-rls-policy'>['template']> | 'custom';

const TEMPLATES: Record<Template, [label: string, meaning: string]> = {
  owner: ['Owner', 'Each user reaches only the rows that hold their id.'],
  member: ['Member', 'Users reach the rows of the tenants that they belong to.'],
  'public-read': ['Public read', 'Anyone can read every row, and nobody can write.'],
  'service-only': ['Service only', 'No API role reaches the table; only your server does.'],
  custom: ['Custom', 'Write the conditions yourself.'],
};

const BLANK = {
  template: 'owner' as Template,
  column: '',
  through: '',
  name: '',
  command: 'SELECT' as PolicyCommand,
  roles: '',
  using: '',
  withCheck: '',
};

export function PolicyForm({ title }: { title: string }): ReactNode {
  const { values, bind } = useForm('policy', BLANK);
  const table = useChosenTable();
  const [, setTableId] = useParam('table');
  const tableIds = useSchema().data?.allEntities.map(({ id }) => id) ?? [];
  const { template, command } = values;
  const hasColumn = template === 'owner' || template === 'member';
  const [takesUsing, takesCheck] = [command !== 'INSERT', command !== 'SELECT' && command !== 'DELETE'];
  const [using, withCheck] = [
    takesUsing ? given(values.using) : undefined,
    takesCheck ? given(values.withCheck) : undefined,
  ];
  const column = hasColumn && columnNames(table).includes(values.column) ? values.column : undefined;
  const input =
    template === 'custom'
      ? { name: given(values.name), command, roles: given(values.roles), using, withCheck }
      : { template, column, through: template === 'member' ? given(values.through) : undefined };
  const needs = template === 'custom' ? { 'a name': input.name, 'a condition': using ?? withCheck } : {};

  return (
    // The form keeps its values, since the next table often gets the same policy.
    <Scaffold
      title={title}
      tool="studio-add-rls-policy"
      input={{ entity: table?.id, ...input }}
      needs={{ 'a table': table, ...needs }}
      onWritten={() => setTableId(undefined)}
    >
      <TableField />
      <Segmented
        label="Who reaches its rows"
        hint={TEMPLATES[template][1]}
        choices={Object.entries(TEMPLATES).map(([value, [label]]) => [value as Template, label])}
        {...bind('template')}
      />
      {hasColumn && (
        <div className="field-row">
          <SelectField<string>
            label={template === 'owner' ? 'Owner column' : 'Tenant column'}
            choices={[['', 'Work it out'], ...columnNames(table)]}
            {...bind('column')}
          />
          {template === 'member' && (
            <SelectField<string>
              label="Membership table"
              choices={[['', 'Work it out'], ...tableIds]}
              {...bind('through')}
            />
          )}
        </div>
      )}
      {template === 'custom' && (
        <>
          <TextField label="Name" placeholder="Owners read their invoices" {...bind('name')} />
          <div className="field-row">
            <SelectField
              label="Command"
              choices={['SELECT', 'INSERT', 'UPDATE', 'DELETE', 'ALL']}
              {...bind('command')}
            />
            <RolesField label="Roles" placeholder="signed-in users" {...bind('roles')} />
          </div>
          {takesUsing && (
            <SqlField
              label="Rows that they can reach (USING)"
              placeholder="user_id = (select auth.uid())"
              tableId={table?.id}
              {...bind('using')}
            />
          )}
          {takesCheck && (
            <SqlField
              label="Rows that they can write (WITH CHECK)"
              placeholder="user_id = (select auth.uid())"
              tableId={table?.id}
              {...bind('withCheck')}
            />
          )}
        </>
      )}
    </Scaffold>
  );
}
