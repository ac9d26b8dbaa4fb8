import type { Block } from '@sbtools/sdk';
import { changesTable, reviewBlocks } from '../plan/present.js';
import type { GenerateInput, GenerateOutput } from '../tools/migrate-generate.js';

/** A longer list says less than the file itself. */
const MAX_CHANGES = 40;

export function presentGenerated(
  { files, reversal, changes, reviewHints, warnings }: GenerateOutput,
  { dryRun }: GenerateInput,
): Block[] {
  if (files.length === 0)
    return [
      { kind: 'text', tone: 'good', text: 'Nothing differs, so no migration was written.' },
      ...reviewBlocks(reviewHints),
    ];
  const listed = changes.length > MAX_CHANGES ? changes.filter(({ risk }) => risk > 0) : changes;
  const written: Block[] = dryRun
    ? files.flatMap(({ path, sql }): Block[] => [
        { kind: 'heading', text: `Would write ${path}` },
        { kind: 'sql', sql },
      ])
    : [
        { kind: 'heading', text: 'Wrote' },
        {
          kind: 'list',
          items: [...files.map(({ path }) => path), ...(reversal ? [`${reversal.path} (the reversal)`] : [])],
        },
      ];
  const next: Block = {
    kind: 'next',
    steps: [
      ['sbt check', 'See what it exposes, locks or destroys'],
      ['sbt migrate plan', 'Check it against the database'],
    ],
  };
  return [
    ...written,
    ...(listed.length > 0 ? [changesTable(listed)] : []),
    ...warnings.map((text): Block => ({ kind: 'text', tone: 'warn', text })),
    ...reviewBlocks(reviewHints),
    ...(dryRun ? [] : [next]),
  ];
}
