import type { Draft } from '@sbtools/runners';
import { MAX_NAME_BYTES, type Table, truncateName } from '@sbtools/schema';
import type { Settings } from '@sbtools/sdk';
import type { Parser } from '@sbtools/sql/text';
import type { KnownSchema } from './input/known-schema.js';

/** What a migration is drafted with. */
export interface Scaffolding {
  known: KnownSchema;
  parser: Parser;
  settings: Settings;
  /** The table that `--entity` names, if it may be changed. The platform's tables take only policies. */
  entity(given: string, options?: { forPolicy: boolean }): Table;
  warn(message: string): void;
}

export interface Plan {
  /** In order. A change that must not stall writes can take several. */
  drafts: Draft[];
  /** The object that it makes or changes. A function is named without its arguments. */
  objectId: string;
  /** Absent for a change that only a person can make in a declared schema. */
  declaration?: Declaration;
}

/** The same change as a declared schema states it: in its plain form, however many steps the migration takes. */
export interface Declaration {
  /** The object in whose file it belongs. */
  kind: 'tables' | 'views' | 'functions';
  schema: string;
  name: string;
  /** For a function: what tells it from its overloads. */
  inputTypes?: string;
  sql: string;
  /** The definition of a column to add before `sql`. It goes into the CREATE TABLE where it can. */
  column?: string;
}

export const onTable = ({ schema, name }: { schema: string; name: string }, sql: string): Declaration => ({
  kind: 'tables',
  schema,
  name,
  sql,
});

/** Paragraphs of statements. What is absent or empty is left out. */
export const script = (...paragraphs: (string | false | undefined | (string | false | undefined)[])[]): string =>
  `${paragraphs
    .map((paragraph) =>
      [paragraph]
        .flat()
        .flatMap((statement) => (statement ? `${statement};` : []))
        .join('\n'),
    )
    .filter(Boolean)
    .join('\n\n')}\n`;

/** A statement that waits for its lock keeps every later query waiting behind it. */
export const LOCK_TIMEOUT = "set lock_timeout = '5s'";

export const withLockTimeout = (sql: string): string => `${LOCK_TIMEOUT};\n\n${sql}`;

/** A name as PostgreSQL would choose one: the parts, cut to fit before the ending. */
export function generatedName(parts: readonly string[], ending: string, isTaken: (name: string) => boolean): string {
  for (let number = 0; ; number++) {
    const suffix = `_${ending}${number || ''}`;
    const name = truncateName(parts.join('_'), MAX_NAME_BYTES - suffix.length) + suffix;
    if (!isTaken(name)) return name;
  }
}
