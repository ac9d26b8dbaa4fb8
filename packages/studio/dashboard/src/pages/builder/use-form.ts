import { useState } from 'react';
import { recall, remember } from '../../lib/storage.js';

interface Form<Values> {
  values: Values;
  /** The props that tie a field to one value. */
  bind<Key extends keyof Values>(key: Key): { value: Values[Key]; onChange(value: Values[Key]): void };
  reset(): void;
}

/** A form's values, which outlast a change of page and a reload. */
export function useForm<Values extends object>(name: string, blank: Values): Form<Values> {
  const storageKey = `form.${name}`;
  const [values, setValues] = useState<Values>(() => ({
    ...blank,
    ...JSON.parse(recall(storageKey, 'sessionStorage') ?? '{}'),
  }));
  function update(next: Values): void {
    setValues(next);
    remember(storageKey, JSON.stringify(next), 'sessionStorage');
  }
  return {
    values,
    bind: (key) => ({ value: values[key], onChange: (value) => update({ ...values, [key]: value }) }),
    reset: () => update(blank),
  };
}

/** A field left empty is not sent, so that the scaffold's own default holds. */
export const given = (text: string): string | undefined => text.trim() || undefined;
