import { quoteIdent } from '@sbtools/schema';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../../../ui/button.js';
import { Checkbox, TextField } from '../../../ui/fields.js';
import { ReferenceField, TypeField } from '../schema-fields.js';
import { given } from '../use-form.js';

interface ColumnRow {
  key: number;
  name: string;
  type: string;
  default: string;
  references: string;
  nullable: boolean;
}

export const blankColumn = (key: number): ColumnRow => ({
  key,
  name: '',
  type: 'text',
  default: '',
  references: '',
  nullable: false,
});

/** The rows that have a name, as `--column` takes them. */
export const definitionsOf = (rows: readonly ColumnRow[]): string[] =>
  rows
    .filter(({ name }) => given(name))
    .map((row) =>
      [
        quoteIdent(row.name.trim()),
        given(row.type) ?? 'text',
        row.nullable && 'null',
        given(row.default) && `default ${row.default}`,
        given(row.references) && `references ${row.references}`,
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
              <TypeField {...bind('type', 'Type')} />
              <TextField placeholder="none" {...bind('default', 'Default')} />
              <ReferenceField placeholder="none" {...bind('references', 'Foreign key')} />
              <Checkbox {...bind('nullable', 'Allow nulls')} />
              <IconButton
                small
                icon={X}
                label={`Remove column ${index + 1}`}
                onClick={() => onChange(rows.toSpliced(index, 1))}
              />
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
