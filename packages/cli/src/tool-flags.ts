import { flagName, type InputField, inputFields, SbtError, type Tool } from '@sbtools/sdk';
import { Option } from 'commander';
import { GLOBAL_FLAGS, strictParser } from './command-line.js';
import { shownName } from './find-command.js';
import { adviceForFlags } from './suggestions.js';

/** A field as help shows it: `--max-risk <number>`, `--no-rls`, `<name>`. */
export function usageOf(tool: Tool, field: InputField): string {
  const name = flagName(field.key);
  if (tool.positionals?.includes(field.key)) {
    const argument = field.repeats ? `${name}...` : name;
    return field.required ? `<${argument}>` : `[${argument}]`;
  }
  if (field.type === 'boolean') return field.default === true ? `--no-${name}` : `--${name}`;
  return `--${name} <${field.type === 'number' ? 'number' : 'value'}>`;
}

/** Turns the words after the command into the tool's input. The tool's own schema then checks the values. */
export function parseFlags(tool: Tool, words: string[]): Record<string, unknown> {
  const fields = words.length > 0 ? inputFields(tool) : [];
  const taken = new Set(fields.map((field) => `--${flagName(field.key)}`));
  const takesTable = taken.has('--entity') && !taken.has('--table');
  const spelt = takesTable ? words.map((word) => word.replace(/^--table(?==|$)/, '--entity')) : words;
  try {
    const input = parseWords(tool, fields, spelt);
    const { choices } = fields.find(({ key }) => key === 'format') ?? {};
    if (input.format !== 'json' || !choices || choices.includes('json')) return input;
    throw new SbtError('USAGE', '--format does not take json', { hint: 'Use --json.' });
  } catch (error) {
    const advice = adviceForFlags(spelt, (flag) => taken.has(flag));
    throw advice && error instanceof SbtError ? new SbtError(error.code, error.message, { hint: advice }) : error;
  }
}

function parseWords(tool: Tool, fields: readonly InputField[], words: string[]): Record<string, unknown> {
  const parser = strictParser(`sbt ${shownName(tool)} --help`);
  parser.allowUnknownOption(tool.passesFlagsOn === true);
  const taken = new Set(fields.map((field) => `--${flagName(field.key)}`));
  // Known here only so that a misspelt global flag gets its suggestion.
  for (const [flags] of GLOBAL_FLAGS) if (!taken.has(new Option(flags).long ?? '')) parser.option(flags);

  const positionals = (tool.positionals ?? []).flatMap((key) => fields.filter((field) => field.key === key));
  for (const field of positionals) parser.argument(usageOf(tool, { ...field, required: false }));
  const flags = fields.filter((field) => !positionals.includes(field));
  for (const field of flags) {
    const option = new Option(usageOf(tool, field));
    if (field.repeats) option.argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);
    parser.addOption(option);
  }
  parser.parse(words, { from: 'user' });

  const given = [
    ...positionals.map((field, index): [InputField, unknown] => [field, parser.processedArgs[index]]),
    ...flags.map((field): [InputField, unknown] => [field, parser.getOptionValue(field.key)]),
  ];
  return Object.fromEntries(
    given.flatMap(([field, value]) => (value === undefined ? [] : [[field.key, typed(field, value)]])),
  );
}

function typed(field: InputField, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((each) => typed(field, each));
  const isNumeric = typeof value === 'string' && value.trim() !== '' && !Number.isNaN(Number(value));
  return field.type === 'number' && isNumeric ? Number(value) : value;
}
