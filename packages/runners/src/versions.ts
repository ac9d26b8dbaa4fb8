import type { Runner } from './runner.js';

const stampOf = (time: Date): string => time.toISOString().replace(/\D/g, '');

/** The ways in which tools write a time, by the number of digits. */
const CLOCKS = new Map<number, (now: Date) => string>([
  [10, (now) => String(Math.floor(now.getTime() / 1000))],
  [13, (now) => String(now.getTime())],
  [17, stampOf],
]);

function secondAfter(digits: string): string | undefined {
  const time = new Date(digits.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3T$4:$5:$6Z'));
  return digits.length === 14 && time.getTime() ? stampOf(new Date(time.getTime() + 1000)).slice(0, 14) : undefined;
}

/** Versions that could follow `last` in its own style, best first. Which sorts after it is the runner's to say. */
export function versionsAfter(last: string | undefined, { layout, firstVersion }: Runner, now: Date): string[] {
  const stamp = stampOf(now).slice(0, 14);
  if (last === undefined) return [typeof firstVersion === 'function' ? firstVersion(now) : (firstVersion ?? stamp)];
  const digits = (layout === 'flyway' ? last.replace(/\..*/, '') : last).replace(/\D/g, '');
  const next = secondAfter(digits) ?? String(BigInt(digits) + 1n).padStart(digits.length, '0');
  // In text order 100 comes before 99.
  const longer = `${digits}1`;
  if (digits.length < 8 && layout !== 'supabase' && layout !== 'prisma') return [next, longer];
  // Ten digits that begin with 20 are a date with a counter, and not seconds.
  const clock =
    (digits.length === 17 || digits.startsWith('1') ? CLOCKS.get(digits.length)?.(now) : undefined) ?? stamp;
  return [...(clock === digits ? [] : [clock]), next, longer];
}
