import './fields.css';
import { type ReactNode, useId } from 'react';

interface FieldProps<Value> {
  label: string;
  hint?: ReactNode;
  /** For a field in a row that has a heading of its own. */
  hideLabel?: boolean;
  value: Value;
  onChange(value: Value): void;
}

type ControlProps = { id: string; 'aria-describedby'?: string };

function Field(
  props: Omit<FieldProps<never>, 'value' | 'onChange'> & { children(control: ControlProps): ReactNode },
): ReactNode {
  const { label, hint, hideLabel, children } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} className="muted small">
          {hint}
        </p>
      )}
    </div>
  );
}

type TextProps = FieldProps<string> & { placeholder?: string; suggestions?: readonly string[] };

export function TextField({ value, onChange, placeholder, suggestions, ...field }: TextProps): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <>
          <input
            {...control}
            className="input mono"
            value={value}
            placeholder={placeholder}
            list={suggestions && `${control.id}-list`}
            autoComplete="off"
            spellCheck={false}
            onChange={(event) => onChange(event.target.value)}
          />
          {suggestions && (
            <datalist id={`${control.id}-list`}>
              {suggestions.map((suggestion) => (
                <option key={suggestion} value={suggestion} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  );
}

type Choice<Value extends string> = Value | readonly [value: Value, label: string];

const pairOf = <Value extends string>(choice: Choice<Value>): readonly [Value, string] =>
  typeof choice === 'string' ? [choice, choice] : choice;

type ChoiceProps<Value extends string> = FieldProps<Value> & { choices: readonly Choice<Value>[] };

export function SelectField<Value extends string>({
  value,
  onChange,
  choices,
  ...field
}: ChoiceProps<Value>): ReactNode {
  const pairs = choices.map(pairOf);
  return (
    <Field {...field}>
      {(control) => (
        <select
          {...control}
          className="input"
          value={value}
          onChange={(event) => onChange(event.target.value as Value)}
        >
          {pairs.map(([each, label]) => (
            <option key={each} value={each}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** A few choices, all in view. They are radio buttons, so the arrow keys work. */
export function Segmented<Value extends string>({
  label,
  hint,
  hideLabel,
  value,
  onChange,
  choices,
}: ChoiceProps<Value>): ReactNode {
  const name = useId();
  return (
    <fieldset className="field">
      <legend className={hideLabel ? 'visually-hidden' : 'field-label'}>{label}</legend>
      <div className="segmented">
        {choices.map(pairOf).map(([each, text]) => (
          <label key={each}>
            <input type="radio" name={name} checked={each === value} onChange={() => onChange(each)} />
            {text}
          </label>
        ))}
      </div>
      {hint && <p className="muted small">{hint}</p>}
    </fieldset>
  );
}

export function Checkbox({ label, hint, hideLabel, value, onChange }: FieldProps<boolean>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      <span className={hideLabel ? 'visually-hidden' : 'breakable'}>
        {label}
        {hint && <span className="muted small checkbox-hint">{hint}</span>}
      </span>
    </label>
  );
}
