import type { Finding } from '@sbtools/sdk';

/** What is open today comes first, and what a statement does as it runs comes late. */
const SECTIONS: [title: string, holds: (finding: Finding) => boolean][] = [
  ['Open to the wrong people', ({ category, severity }) => category === 'exposure' && severity !== 'info'],
  ['Errors that block', ({ severity }) => severity === 'error'],
  ['Warnings about the schema as it is', ({ severity, subject }) => severity === 'warning' && subject === 'schema'],
  ['Warnings about single migrations', ({ severity }) => severity === 'warning'],
  ['Notes', () => true],
];

export function inSections(findings: readonly Finding[]): { title: string; findings: Finding[] }[] {
  const placeOf = (finding: Finding): number => SECTIONS.findIndex(([, holds]) => holds(finding));
  return SECTIONS.map(([title], index) => ({
    title,
    findings: findings.filter((finding) => placeOf(finding) === index),
  })).filter((section) => section.findings.length > 0);
}
