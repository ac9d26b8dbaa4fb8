// `npm run docs` rewrites the generated pages; otherwise a page that is out of date fails here.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import {
  createRegistry,
  inputFields,
  LAYERS,
  listArtifactDefinitions,
  PACKAGE_ROOT,
  ruleCodes,
  rulePage,
} from '../../sdk/src/index.js';
import { GLOBAL_FLAGS } from '../src/command-line.js';
import { commandOf } from '../src/find-command.js';
import { describeField } from '../src/help.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { usageOf } from '../src/tool-flags.js';

const { tools } = createRegistry(BUILT_IN_PLUGINS);
const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');
const cell = (text) => text.replaceAll('|', '\\|').replace(/<(?![^`]*`(?:[^`]*`[^`]*`)*[^`]*$)/g, '&lt;');
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');

/** Everything below the page's marker comment is generated. */
async function expectGenerated(path, parts) {
  const [written] = read(path).match(/^.*?<!-- Generated below[^>]*-->\n/s);
  await expect(`${written}\n${parts.filter(Boolean).join('\n\n')}\n`).toMatchFileSnapshot(join(PACKAGE_ROOT, path));
}

it('docs/commands.md lists every command and flag', async () => {
  const section = (tool) => {
    const flags = inputFields(tool).map((field) => [`\`${usageOf(tool, field)}\``, describeField(field)]);
    return [
      `### sbt ${commandOf(tool)}`,
      `${tool.summary}.${tool.aliases ? ` Also \`sbt ${tool.aliases[0]}\`.` : ''}`,
      flags.length > 0 && table(['Input', 'Meaning'], flags),
      tool.examples && ['```sh', ...tool.examples, '```'].join('\n'),
    ];
  };
  await expectGenerated('docs/commands.md', [
    '## Flags for every command',
    table(
      ['Flag', 'Meaning'],
      GLOBAL_FLAGS.map(([flag, meaning]) => [`\`${flag}\``, meaning]),
    ),
    ...LAYERS.flatMap((layer) => {
      const sections = tools.filter((tool) => tool.layer === layer).flatMap(section);
      return sections.length > 0 ? [`## ${layer[0].toUpperCase()}${layer.slice(1)}`, ...sections] : [];
    }),
  ]);
});

it('docs/artifacts.md lists the registry', async () => {
  const rows = listArtifactDefinitions().map(({ id, version, description }) => {
    const writers = tools.filter((tool) => [...(tool.produces ?? []), ...(tool.updates ?? [])].includes(id));
    const names =
      writers.length > 3
        ? [`\`${commandOf(writers[0])}\` and ${writers.length - 1} others`]
        : writers.map((tool) => `\`${commandOf(tool)}\``);
    return [`\`${id}\``, version, description, names.join(', ') || 'every workflow'];
  });
  await expectGenerated('docs/artifacts.md', [table(['Id', 'Version', 'Holds', 'Written by'], rows)]);
});

it('docs/rules/README.md lists every rule', async () => {
  const rows = ruleCodes().map((code) => {
    const { summary, markdown } = rulePage(code);
    const [, severity, category] = markdown.match(/^Severity: (.*?)\. Category: ([\w-]+)/ms);
    return [`[${code}](${code}.md)`, category, severity.replace(/\s+/g, ' '), summary];
  });
  await expectGenerated('docs/rules/README.md', [table(['Code', 'Category', 'Severity', 'Finds'], rows)]);
});

it('no page links to a file that is not there', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(PACKAGE_ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
  ];
  const broken = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https?:|#)([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, target]) =>
        join(dirname(page), target),
      ),
    )
    .filter((target) => !existsSync(join(PACKAGE_ROOT, target)));
  expect(broken).toEqual([]);
});
