import { quoteIdent } from '@sbtools/schema';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../../../ui/button.js';
import { Checkbox, SelectField, TextField } from '../../../ui/fields.js';
import { ReferenceField, TypeField } from '../schema-fields.js';
import { given } from '../use-form.js';

interface ColumnRow {
  key: number;
  name: string;
  type: string;
  default: string;
  references: string;
  onDelete: string;
  nullable: boolean;
  unique: boolean;
}

const ON_DELETE = [
  ['', 'Refuse the delete'],
  ['cascade', 'Delete this row too'],
  ['set null', 'Set this column to null'],
] as const;

export const blankColumn = (key: number): ColumnRow => ({
  key,
  name: '',
  type: '',
  default: '',
  references: '',
  onDelete: '',
  nullable: false,
  unique: false,
});

/** The rows that have a name, as `--column` takes them. */
export const definitionsOf = (rows: readonly ColumnRow[]): string[] =>
  rows
    .filter(({ name }) => given(name))
    .map((row) =>
      [
        quoteIdent(row.name.trim()),
        // Without a type, a foreign key takes that of what it references.
        given(row.type) ?? (!given(row.references) && 'text'),
        (row.nullable || (given(row.references) && row.onDelete === 'set null')) && 'null',
        row.unique && 'unique',
        given(row.default) && `default ${row.default}`,
        given(row.references) && `references ${row.references}`,
        given(row.references) && row.onDelete && `on delete ${row.onDelete}`,
      ]
        .filter(Boolean)
        .join(' '),
    );

export function ColumnRows({
  value: rows,
  onChange,
}: {
  value: ColumnRow[];
  onChange(rows: ColumnRow[]): void;
}): ReactNode {
  const nextKey = Math.max(0, ...rows.map(({ key }) => key + 1));
  return (
    <fieldset className="field">
      <legend className="field-label">Columns</legend>
      <div className="column-rows">
        <div className="muted small" aria-hidden>
          <span>Name</span>
          <span>Type</span>
          <span>Default</span>
          <span>References</span>
          <span>Null</span>
          <span>Unique</span>
          <span />
        </div>
        {rows.map((row, index) => {
          const bind = <Key extends keyof ColumnRow>(key: Key, label: string) => ({
            label: `${label} of column ${index + 1}`,
            hideLabel: true,
            value: row[key],
            onChange: (value: ColumnRow[Key]) => onChange(rows.with(index, { ...row, [key]: value })),
          });
          return (
            <div key={row.key}>
              <TextField placeholder="title" {...bind('name', 'Name')} />
              <TypeField placeholder={given(row.references) ? 'as its key' : 'text'} {...bind('type', 'Type')} />
              <TextField placeholder="none" {...bind('default', 'Default')} />
              <ReferenceField placeholder="none" {...bind('references', 'Foreign key')} />
              <Checkbox {...bind('nullable', 'Allow nulls')} />
              <Checkbox {...bind('unique', 'Uniqueness')} />
              <IconButton
                small
                icon={X}
                label={`Remove column ${index + 1}`}
                onClick={() => onChange(rows.toSpliced(index, 1))}
              />
              {given(row.references) && (
                <div className="row small muted on-delete">
                  <span className="nowrap">When the referenced row is deleted</span>
                  <SelectField<string> choices={ON_DELETE} {...bind('onDelete', 'On delete')} />
                </div>
              )}
            </div>
          );
        })}
      </div>
      <div className="row">
        <Button small icon={Plus} onClick={() => onChange([...rows, blankColumn(nextKey)])}>
          Add column
        </Button>
        <span className="muted small">id and created_at are added unless you define them.</span>
      </div>
    </fieldset>
  );
}
