import type { Table } from '@sbtools/schema';
import { qualifiedName, quoteIdent } from '@sbtools/schema';
import type { ReactNode } from 'react';
import { useProject, useSchema } from '../../api/queries.js';
import { useParam } from '../../lib/url-state.js';
import { Checkbox, SelectField, TextField } from '../../ui/fields.js';

const COMMON_TYPES = [
  'text',
  'uuid',
  'bigint',
  'integer',
  'numeric',
  'boolean',
  'timestamptz',
  'date',
  'jsonb',
  'text[]',
];

interface Bound<Value> {
  value: Value;
  onChange(value: Value): void;
}

/** The chosen table is in the address, so it stays chosen from one form to the next. */
export function useChosenTable(): Table | undefined {
  const [tableId] = useParam('table');
  return useSchema().data?.allEntities.find(({ id }) => id === tableId);
}

export function TableField(): ReactNode {
  const [, setTableId] = useParam('table');
  const ids = useSchema().data?.allEntities.map(({ id }) => id) ?? [];
  const prompt = ids.length > 0 ? 'Choose a table' : 'Create a table first';
  return (
    <SelectField<string>
      label="Table"
      value={useChosenTable()?.id ?? ''}
      onChange={setTableId}
      choices={[['', prompt], ...ids]}
    />
  );
}

export function SchemaField(props: Bound<string>): ReactNode {
  return (
    <TextField label="Schema" suggestions={useSchema().data?.otherParts.schemas.map(({ name }) => name)} {...props} />
  );
}

export function TypeField(
  props: Bound<string> & { label: string; hideLabel?: boolean; placeholder?: string },
): ReactNode {
  const ownTypes = useSchema().data?.otherParts.types.map(qualifiedName) ?? [];
  return <TextField placeholder="text" suggestions={[...COMMON_TYPES, ...ownTypes]} {...props} />;
}

/** A table and its primary key, as a foreign key names them. */
export function ReferenceField(
  props: Bound<string> & { label: string; hideLabel?: boolean; placeholder: string },
): ReactNode {
  const platform = useProject().data?.settings.profile === 'supabase' ? ['auth.users(id)'] : [];
  const own = (useSchema().data?.allEntities ?? []).flatMap((table) =>
    table.constraints
      .filter(({ type }) => type === 'primary_key')
      .map(({ columns }) => `${qualifiedName(table)}(${columns.map(quoteIdent).join(', ')})`),
  );
  return <TextField suggestions={[...platform, ...own]} {...props} />;
}

/** Several of a few names. The value keeps the order in which they were ticked. */
export function NamesField({
  label,
  hint,
  names,
  value,
  onChange,
}: Bound<string[]> & { label: string; hint?: string; names: string[] }): ReactNode {
  if (names.length === 0) return null;
  return (
    <fieldset className="field">
      <legend className="field-label">{label}</legend>
      <div className="name-choices mono">
        {names.map((name) => (
          <Checkbox
            key={name}
            label={name}
            value={value.includes(name)}
            onChange={(isOn) => onChange(isOn ? [...value, name] : value.filter((each) => each !== name))}
          />
        ))}
      </div>
      {hint && <p className="muted small">{hint}</p>}
    </fieldset>
  );
}

export const columnNames = (table: Table | undefined): string[] => table?.columns.map(({ name }) => name) ?? [];

/** Those of the ticked columns that this table has, as a scaffold takes them. */
export const columnList = (table: Table | undefined, ticked: string[]): string | undefined =>
  ticked
    .filter((name) => columnNames(table).includes(name))
    .map(quoteIdent)
    .join(',') || undefined;

export function RolesField(props: Bound<string> & { label: string; placeholder: string }): ReactNode {
  const roles = useProject().data?.settings.apiRoles ?? [];
  const suggestions = [...roles, ...(roles.length > 1 ? [roles.join(', ')] : [])];
  return <TextField suggestions={suggestions} {...props} />;
}
