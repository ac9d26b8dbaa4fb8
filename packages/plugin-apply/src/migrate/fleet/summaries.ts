import type { Problem } from '@sbtools/migrate/apply';
import { hashValue, listed } from '@sbtools/sdk';

const NAMES_SHOWN = 3;

export const someNames = (names: readonly string[]): string =>
  listed(
    names.length > NAMES_SHOWN + 1
      ? [...names.slice(0, NAMES_SHOWN), `${names.length - NAMES_SHOWN} more`]
      : [...names],
  );

/** Each distinct problem once, with the targets that have it. */
export function mergeProblems(found: readonly { name: string; problem: Problem }[]): Problem[] {
  const merged = new Map<string, { problem: Problem; names: string[] }>();
  for (const { name, problem } of found) {
    const general = (text: string): string => text.replaceAll(name, '');
    const key = hashValue([problem.code, problem.file, problem.line, general(problem.message)]);
    const entry = merged.get(key) ?? { problem, names: [] };
    entry.names.push(name);
    merged.set(key, entry);
  }
  return [...merged.values()].map(({ problem, names }) => ({
    ...problem,
    message: `${problem.message} (on ${someNames(names)})`,
  }));
}

/** A fleet's plan hash covers the files, since each target can have others pending. */
export const fleetPlanHash = (files: readonly { id: string; checksum: string }[], to: string | undefined): string =>
  hashValue([files.map(({ id, checksum }) => [id, checksum]), to ?? null]);
