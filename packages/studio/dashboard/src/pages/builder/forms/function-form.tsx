import type { ReactNode } from 'react';
import type { ToolInput } from '../../../api/tools.js';
import { SqlField } from '../../../sql/sql-field.js';
import { SelectField, TextField } from '../../../ui/fields.js';
import { Scaffold } from '../scaffold.js';
import { RolesField, SchemaField, TypeField } from '../schema-fields.js';
import { given, useForm } from '../use-form.js';

type Values = Required<Omit<ToolInput<'studio-add-function'>, 'bodyFile' | 'roles' | 'dryRun' | 'yes'>> & {
  roles: string;
};

const BLANK: Values = {
  schema: 'public',
  name: '',
  args: '',
  returns: '',
  language: 'sql',
  security: 'invoker',
  volatility: 'volatile',
  roles: '',
  body: '',
};

const SAMPLE_BODIES = { sql: 'select count(*) from public.invoices', plpgsql: 'begin\n  return 1;\nend' };

export function FunctionForm({ title, isRpc = false }: { title: string; isRpc?: boolean }): ReactNode {
  const { values, bind, reset } = useForm(isRpc ? 'rpc' : 'function', BLANK);
  const { language, security, volatility } = values;
  const [name, returns, body] = [given(values.name), given(values.returns), given(values.body)];
  const input = {
    name,
    args: given(values.args),
    returns,
    language,
    security,
    volatility,
    roles: given(values.roles),
    body,
  };
  return (
    <Scaffold
      title={title}
      tool={isRpc ? 'studio-create-rpc' : 'studio-add-function'}
      input={isRpc ? input : { ...input, schema: given(values.schema) }}
      needs={{ 'a name': name, 'a result type': returns, 'a body': body }}
      onWritten={reset}
    >
      <div className="field-row">
        {!isRpc && <SchemaField {...bind('schema')} />}
        <TextField label="Name" placeholder="count_invoices" {...bind('name')} />
      </div>
      <div className="field-row">
        <TextField label="Arguments" placeholder="since date" {...bind('args')} />
        <TypeField label="Returns" placeholder="bigint" {...bind('returns')} />
      </div>
      <div className="field-row">
        <SelectField
          label="Language"
          choices={[
            ['sql', 'SQL'],
            ['plpgsql', 'PL/pgSQL'],
          ]}
          {...bind('language')}
        />
        <SelectField
          label="Runs as"
          choices={[
            ['invoker', 'The caller'],
            ['definer', 'Its owner, past RLS'],
          ]}
          {...bind('security')}
        />
        <SelectField
          label="Volatility"
          choices={[
            ['volatile', 'Volatile'],
            ['stable', 'Stable'],
            ['immutable', 'Immutable'],
          ]}
          {...bind('volatility')}
        />
      </div>
      <SqlField
        tall
        label="Body"
        placeholder={SAMPLE_BODIES[language]}
        hint="Its search path is empty, so name each table with its schema."
        {...bind('body')}
      />
      <RolesField
        label="Roles that can call it"
        placeholder={isRpc ? 'signed-in users' : 'the default'}
        {...bind('roles')}
      />
    </Scaffold>
  );
}

export function RpcForm({ title }: { title: string }): ReactNode {
  return <FunctionForm isRpc title={title} />;
}
