import * as z from 'zod';
import type { Tool } from './tool.js';

/** One key of a tool's input, as a flag, a prompt or a form needs it. */
export interface InputField {
  key: string;
  type: 'string' | 'number' | 'boolean';
  repeats: boolean;
  required: boolean;
  description: string;
  choices?: string[];
  default?: unknown;
}

type JsonSchema = z.core.JSONSchema.BaseSchema;

export function inputFields(tool: Tool): InputField[] {
  const { properties = {}, required = [] } = z.toJSONSchema(tool.input, { io: 'input', unrepresentable: 'any' });
  return Object.entries(properties).map(([key, property]) => {
    const schema = asSchema(property);
    const forms = schema.anyOf?.map(asSchema) ?? [schema];
    const list = forms.find((form) => form.type === 'array');
    const value = list ? asSchema(list.items) : (forms[0] ?? schema);
    return {
      key,
      type: typeOf(value),
      repeats: list !== undefined,
      required: required.includes(key),
      description: schema.description ?? '',
      choices: value.enum?.map(String),
      default: schema.default,
    };
  });
}

const asSchema = (schema: JsonSchema['items']): JsonSchema =>
  typeof schema === 'object' && !Array.isArray(schema) ? schema : {};

function typeOf({ type }: JsonSchema): InputField['type'] {
  if (type === 'boolean') return 'boolean';
  return type === 'number' || type === 'integer' ? 'number' : 'string';
}
