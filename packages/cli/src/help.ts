import { type InputField, inputFields, LAYERS, type Layer, type Tool } from '@sbtools/sdk';
import { GLOBAL_FLAGS } from './command-line.js';
import { commandOf, shownName } from './find-command.js';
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

/** The commands of daily work, each in fewer words than its summary. It must fit a screen. */
const EVERYDAY: [title: string, rows: Row[]][] = [
  [
    'Start',
    [
      ['init', 'Find the migrations; set up the config, the pre-push hook and CI'],
      ['status', 'Show where the project stands and what to do next (as does sbt alone)'],
      ['studio', 'Open the dashboard'],
    ],
  ],
  [
    'Check, with no database',
    [
      ['check', 'Say what the migrations expose, lock or destroy; exit 1 if that blocks'],
      ['fix', 'Apply the fixes that check offers'],
      ['access', 'Show what each API role can read, change and call'],
      ['baseline', "Accept today's findings, so that only new ones block"],
      ['explain', 'Explain a finding by its code'],
    ],
  ],
  [
    'Write migrations',
    [
      ['migrate new', 'Start an empty migration'],
      ['create-table', 'Write one for a table; also add-column, add-index, add-policy and more'],
      ['schema pull', 'Write the schema as SQL files that you edit from then on'],
      ['migrate generate', 'Write the migration that leads to those files'],
    ],
  ],
  [
    'Work with a database',
    [
      ['migrate plan', 'Show what is pending, and its risk'],
      ['migrate apply', 'Apply what is pending'],
      ['migrate rollback', 'Undo the newest migration and put back what it dropped'],
      ['migrate reset', 'Rebuild the embedded database; sbt sql runs SQL in it'],
      ['adopt', 'Compare a database with its migrations'],
      ['diff', 'Print the SQL that turns one schema into another'],
    ],
  ],
];

const TAGLINE = 'sbt: know what a migration will expose, lock or destroy, then apply it safely.\n';
const USAGE = '\nUsage: sbt <command> [flags]\n';
const VERSION_FLAG: Row = ['-v, --version', "Print sbt's version"];
const EXIT_CODES = '\nExit codes: 0 done, passed or paused; 1 the answer is no; 2 it could not run.\n';
const MAX_PLUGIN_ROWS = 3;

type Row = readonly [term: string, description: string];

function section(title: string, rows: readonly Row[], column = Math.max(...rows.map(([term]) => term.length))): string {
  if (rows.length === 0) return '';
  const lines = rows.map(([term, description]) => {
    const text = wrap(description, WIDTH - column - 4).join(`\n${' '.repeat(column + 4)}`);
    return `  ${term.padEnd(column)}  ${text}`.trimEnd();
  });
  return `\n${title}\n${lines.join('\n')}\n`;
}

/** What `sbt --help` prints. `fromPlugins` are the tools that the project's own plugins add. */
export function shortHelp(tools: readonly Tool[], fromPlugins: readonly Tool[]): string {
  const names = new Set(tools.map(shownName));
  const added = fromPlugins.slice(0, MAX_PLUGIN_ROWS).map((tool): Row => [shownName(tool), tool.summary]);
  const more: Row[] = [
    ['<command> --help', "A command's flags and examples"],
    ['--help --all', `All ${tools.length} commands, and the flags that every one takes`],
    ['completion', 'Tab completion for bash, zsh or fish'],
    VERSION_FLAG,
  ];
  const column = Math.max(...[...more, ...added].map(([term]) => term.length));
  const groups = EVERYDAY.map(([title, rows]) =>
    section(
      title,
      rows.filter(([name]) => names.has(name)),
      column,
    ),
  );
  return [TAGLINE, USAGE, ...groups, section('From plugins', added, column), section('More', more, column)].join('');
}

/** Every command of `tools`, by layer. */
export function fullHelp(tools: readonly Tool[]): string {
  const column = Math.max(...tools.map((tool) => shownName(tool).length), ...GLOBAL_FLAGS.map(([term]) => term.length));
  const row = (tool: Tool): Row => {
    const longName = shownName(tool) === commandOf(tool) ? '' : ` (also ${commandOf(tool)})`;
    return [shownName(tool), tool.summary + longName];
  };
  const layers = LAYERS.map((layer) =>
    section(TITLES[layer], tools.filter((tool) => tool.layer === layer).map(row), column),
  );
  return [
    TAGLINE,
    USAGE,
    ...layers,
    section('Flags for every command', [...GLOBAL_FLAGS, VERSION_FLAG], column),
    EXIT_CODES,
  ].join('');
}

export function commandHelp(tool: Tool): string {
  const fields = inputFields(tool);
  const row = (field: InputField): Row => [usageOf(tool, field), describeField(field)];
  const positionals = fields.filter((field) => tool.positionals?.includes(field.key));
  const usage = ['sbt', shownName(tool), ...positionals.map((field) => usageOf(tool, field)), '[flags]'].join(' ');
  const otherNames = [commandOf(tool), ...(tool.aliases ?? [])].filter((name) => name !== shownName(tool));
  const examples = (tool.examples ?? []).map((example) => `  ${example.replace(commandOf(tool), shownName(tool))}\n`);
  return [
    `${tool.summary}\n\nUsage: ${usage}\n`,
    otherNames.length > 0 ? `Also: ${otherNames.map((name) => `sbt ${name}`).join(', ')}\n` : '',
    section('Arguments', positionals.map(row)),
    section('Flags', fields.filter((field) => !positionals.includes(field)).map(row)),
    section('Flags for every command', GLOBAL_FLAGS),
    examples.length > 0 ? `\nExamples\n${examples.join('')}` : '',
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
