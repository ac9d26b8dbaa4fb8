export { listed, plural } from '@sbtools/sdk/wording';

export const formatTime = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  return ms < 90_000 ? `${(ms / 1000).toFixed(1)} s` : `${Math.round(ms / 60_000)} min`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power]}`;
}

/** `waiting_checkpoint` and `data-loss` as words, with a capital. */
export const sentenceCase = (word: string): string =>
  word.charAt(0).toUpperCase() + word.slice(1).toLowerCase().replace(/[-_]/g, ' ');

/** Whether the texts, between them, hold every word of the filter. */
export function matches(filter: string | undefined, ...texts: (string | undefined)[]): boolean {
  const haystack = texts.join(' ').toLowerCase();
  return (filter ?? '')
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

/** A type as people write it, to fit a narrow column. */
export const shortType = (type: string): string =>
  type
    .replace(/^timestamp(\(\d\))? with time zone/, 'timestamptz$1')
    .replace(' without time zone', '')
    .replace('character varying', 'varchar')
    .replace(/^\w+\./, '');

/** Only a plain word gets the capital, not a path or a name such as `public.orders`. */
export const capitalised = (phrase: string): string =>
  phrase.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());

/** A phrase that a tool gives for use within a line, with a capital and a full stop. */
export const asSentence = (phrase: string): string => capitalised(phrase).replace(/\.?$/, '.');

export const withoutPublic = (id: string): string => id.replace(/^public\./, '');
