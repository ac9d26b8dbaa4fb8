import type { SourceFile } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { decodeSql } from '@sbtools/sql/text';
import * as z from 'zod';
import { bare } from './flat-layouts.js';
import { endingInNewline, type Layout } from './layout.js';

export const JOURNAL = 'meta/_journal.json';

const journalSchema = z.looseObject({
  entries: z.array(z.looseObject({ tag: z.string(), when: z.number().optional() })),
});
type Journal = z.infer<typeof journalSchema>;

/** Drizzle runs what its journal lists, in that order. */
export function readJournal(files: readonly SourceFile[]): Journal | undefined {
  const file = files.find(({ name }) => name === JOURNAL);
  try {
    return file && journalSchema.parse(JSON.parse(decodeSql(file.bytes).text));
  } catch {
    throw new SbtError('INVALID_JOURNAL', `${file?.path} is not a valid Drizzle journal`, {
      hint: 'Restore it from git, or resolve its merge conflict.',
    });
  }
}

export const drizzle: Layout = {
  roleOf: bare.roleOf,
  write(version, { name, sql }, existing) {
    const migration = { filename: `${version}_${name}.sql`, content: endingInNewline(sql) };
    const journal = readJournal(existing);
    if (!journal) return [migration];
    const last = journal.entries.at(-1);
    // Drizzle skips an entry whose time is not after the last applied one.
    const when = Math.max(Date.now(), (last?.when ?? 0) + 1);
    const entry = {
      idx: journal.entries.length,
      version: last?.version ?? '7',
      when,
      tag: `${version}_${name}`,
      breakpoints: true,
    };
    return [
      migration,
      { filename: JOURNAL, content: JSON.stringify({ ...journal, entries: [...journal.entries, entry] }, null, 2) },
    ];
  },
};
