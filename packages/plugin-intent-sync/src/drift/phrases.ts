import { redactSecrets } from '@sbtools/sdk';

const LONGEST_QUOTE = 120;

/** SQL on one line, short enough for a sentence. */
export function quoted(sql: string | undefined): string {
  const line = redactSecrets(sql ?? 'absent').replace(/\s+/g, ' ');
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line;
}

export const contrast = (subject: string, inDatabase: string, inFiles: string): string =>
  `${subject} is ${inDatabase} in the database but ${inFiles} in the migrations`;

/** The sentence for a property that reads differently on the two sides, or nothing. */
export function differing<Subject>(
  name: string,
  [inFiles, inDatabase]: readonly [Subject, Subject],
  read: (subject: Subject) => string,
): string[] {
  return read(inFiles) === read(inDatabase) ? [] : [contrast(name, read(inDatabase), read(inFiles))];
}

/** Sentences for the parts, such as columns, that one side lacks, and those of `compare` for the rest. */
export function differingParts<Part extends { name: string }>(
  noun: string,
  [inFiles, inDatabase]: readonly [readonly Part[], readonly Part[]],
  compare: (subject: string, pair: readonly [Part, Part]) => string[],
): string[] {
  const declared = new Map(inFiles.map((part) => [part.name, part]));
  const present = new Set(inDatabase.map((part) => part.name));
  const subject = ({ name }: Part): string => `${noun} '${name}'`;
  return [
    ...inDatabase.flatMap((part) => {
      const twin = declared.get(part.name);
      return twin
        ? compare(subject(part), [twin, part])
        : [`${subject(part)} is in the database but not in the migrations`];
    }),
    ...inFiles
      .filter(({ name }) => !present.has(name))
      .map((part) => `${subject(part)} is in the migrations but not in the database`),
  ];
}
