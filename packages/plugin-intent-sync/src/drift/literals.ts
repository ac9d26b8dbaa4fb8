import { hashValue } from '@sbtools/sdk';

const SECONDS: ReadonlyArray<readonly [unit: RegExp, seconds: number]> = [
  [/^(ms|millis)/, 0.001],
  [/^mon/, 30 * 86400],
  [/^m/, 60],
  [/^h/, 3600],
  [/^d/, 86400],
  [/^w/, 7 * 86400],
  [/^y/, 360 * 86400],
];

function intervalSeconds(text: string): string {
  const spelled = text
    .toLowerCase()
    .replace(
      /(-?)(\d+):(\d+)(?::([\d.]+))?/,
      (_clock, sign, hours, minutes, seconds = 0) => `${sign}${hours} h ${sign}${minutes} m ${sign}${seconds} s`,
    );
  let total = 0;
  for (const [, amount, unit = ''] of spelled.matchAll(/(-?[\d.]+)\s*([a-z]*)/g)) {
    total += Number(amount) * (SECONDS.find(([pattern]) => pattern.test(unit))?.[1] ?? 1);
  }
  return String(total);
}

function jsonValue(text: string): string {
  try {
    return hashValue(JSON.parse(text));
  } catch {
    return text;
  }
}

const moment = (text: string): string =>
  (text.match(/\d+/g) ?? [text])
    .map(Number)
    .join()
    .replace(/(,0)+$/, '');

/** The type of a constant whose text does not hold its whole value. */
export const UNCOMPARED = 'uncompared';

const CANONICAL: ReadonlyArray<readonly [type: RegExp, canonical: (text: string) => string]> = [
  [/\[\]$/, (text) => text.replace(/["\s]/g, '')],
  [/^interval$/, intervalSeconds],
  [/^jsonb$/, jsonValue],
  [/^(date|time|timestamp)$/, moment],
  // Only a server can put these into its format: a timestamptz was read in the zone of whoever ran the migration.
  [/^(uncompared|timestamptz|timetz|tsquery|tsvector|jsonpath|bytea|inet|cidr|money|point|vector|\w+range)$/, () => ''],
  [/^uuid$/, (text) => text.toLowerCase().replace(/[^\da-f]/g, '')],
  [/^reg/, (text) => text.toLowerCase().replace(/^.*\.|"/g, '')],
  [/^bool$/, (text) => String(/^(t|y|on|1)/i.test(text))],
  [/^(int\d|float\d|numeric)$/, (text) => String(Number(text))],
];

/** Whether two constants are one value of a type. The server prints a constant in the type's own format. */
export function isSameLiteral(written: string, printed: string, type = ''): boolean {
  const canonical = CANONICAL.find(([pattern]) => pattern.test(type))?.[1];
  return written === printed || (canonical !== undefined && canonical(written) === canonical(printed));
}
