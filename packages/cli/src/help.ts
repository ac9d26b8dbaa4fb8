import { type InputField, inputFields, LAYERS, type Layer, type Tool } from '@sbtools/sdk';
import { GLOBAL_FLAGS } from './command-line.js';
import { commandOf } from './find-command.js';
import { wrap } from './terminal/text.js';
import { usageOf } from './tool-flags.js';

const WIDTH = 100;

const TITLES: Record<Layer, string> = {
  understand: 'Understand',
  design: 'Design',
  generate: 'Generate',
  validate: 'Validate',
  plan: 'Plan',
  apply: 'Apply',
  recover: 'Recover',
  project: 'Project',
};

const FIRST_STEPS: [string, string][] = [
  ['sbt studio-release-check', 'Judge the migrations; needs no database'],
  ['sbt studio-adopt', 'Compare them with a database and choose what sbt manages'],
  ['sbt migrate apply', 'Apply what is pending'],
  ['sbt <command> --help', "Show a command's flags and examples"],
];

type Row = readonly [term: string, description: string];

function section(title: string, rows: readonly Row[], column = Math.max(...rows.map(([term]) => term.length))): string {
  if (rows.length === 0) return '';
  const lines = rows.map(([term, description]) => {
    const text = wrap(description, WIDTH - column - 4).join(`\n${' '.repeat(column + 4)}`);
    return `  ${term.padEnd(column)}  ${text}`.trimEnd();
  });
  return `\n${title}\n${lines.join('\n')}\n`;
}

export function overview(tools: readonly Tool[]): string {
  const column = Math.max(...tools.map((tool) => commandOf(tool).length), ...FIRST_STEPS.map(([term]) => term.length));
  const layers = LAYERS.map((layer) => {
    const rows = tools.filter((tool) => tool.layer === layer).map((tool): Row => [commandOf(tool), tool.summary]);
    return section(TITLES[layer], rows, column);
  });
  return [
    'sbt: know what a migration will expose, lock or destroy, then apply it safely.\n',
    '\nUsage: sbt <command> [flags]\n',
    ...layers,
    section('Flags for every command', GLOBAL_FLAGS, column),
    section('Examples', FIRST_STEPS, column),
    '\nExit codes: 0 done, passed or paused; 1 the answer is no; 2 it could not run.\n',
  ].join('');
}

export function commandHelp(tool: Tool): string {
  const fields = inputFields(tool);
  const row = (field: InputField): Row => [usageOf(tool, field), describeField(field)];
  const positionals = fields.filter((field) => tool.positionals?.includes(field.key));
  const usage = ['sbt', commandOf(tool), ...positionals.map((field) => usageOf(tool, field)), '[flags]'].join(' ');
  return [
    `${tool.summary}\n\nUsage: ${usage}\n`,
    tool.aliases?.length ? `Also: ${tool.aliases.map((alias) => `sbt ${alias}`).join(', ')}\n` : '',
    section('Arguments', positionals.map(row)),
    section('Flags', fields.filter((field) => !positionals.includes(field)).map(row)),
    section('Flags for every command', GLOBAL_FLAGS),
    tool.examples?.length ? `\nExamples\n${tool.examples.map((example) => `  ${example}\n`).join('')}` : '',
  ].join('');
}

export function describeField({
  description,
  choices,
  required,
  repeats,
  type,
  default: fallback,
}: InputField): string {
  const hasDefault = fallback !== undefined && type !== 'boolean' && String(fallback) !== '';
  const notes = [
    choices?.join(' | '),
    required && 'required',
    repeats && 'repeatable',
    hasDefault && `default: ${fallback}`,
  ];
  const noted = notes.filter(Boolean).join('; ');
  return `${description.replace(/\.$/, '')}${noted && ` (${noted})`}`.trim();
}
