import type { Draft, NewFile } from '../runner.js';

export const endingInNewline = (sql: string): string => `${sql.trimEnd()}\n`;

export const singleFile = (version: string, { name, sql }: Draft): NewFile[] => [
  { filename: `${version}_${name}.sql`, content: endingInNewline(sql) },
];

export const pairedFiles = (version: string, { name, sql, down }: Draft): NewFile[] => [
  { filename: `${version}_${name}.up.sql`, content: endingInNewline(sql) },
  { filename: `${version}_${name}.down.sql`, content: down ? endingInNewline(down) : '' },
];

/** One file that holds both directions, each under its marker. */
export function sectionedFile(
  version: string,
  { name, sql, down }: Draft,
  markers: { up: string; down: string },
  prepare = (section: string): string => section,
): NewFile[] {
  const [forward, back] = [sql, down].map((section) => (section ? prepare(endingInNewline(section)) : ''));
  return [{ filename: `${version}_${name}.sql`, content: `${markers.up}\n${forward}\n${markers.down}\n${back}` }];
}
