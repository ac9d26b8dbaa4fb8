import { CONFIG_FILE, type ConfigWaiver, type Finding } from '@sbtools/sdk';
import { BRANCH_CODES } from './branch-codes.js';
import { adding, type Sorted, suppress } from './sorted.js';

/** `*` stands for any text. Each part is searched once, so no pattern can make it slow. */
export function matchesPattern(pattern: string, text: string): boolean {
  const [head = '', ...parts] = pattern.split('*');
  const tail = parts.pop();
  if (tail === undefined) return pattern === text;
  if (!text.startsWith(head)) return false;
  let position = head.length;
  for (const part of parts) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.length - tail.length >= position && text.endsWith(tail);
}

function covers({ code, object, file }: ConfigWaiver, finding: Finding): boolean {
  if (code !== finding.code) return false;
  const id = finding.objectId ?? '';
  // A function may be named without its argument types.
  const isObject = object === undefined || matchesPattern(object, id) || matchesPattern(`${object}(*)`, id);
  return isObject && (file === undefined || matchesPattern(file, finding.file ?? ''));
}

export function applyConfigWaivers(sorted: Sorted, waivers: readonly ConfigWaiver[]): Sorted {
  const everything = [...sorted.findings, ...sorted.suppressed];
  const stale = waivers.filter(
    (waiver) => !BRANCH_CODES.includes(waiver.code) && !everything.some((finding) => covers(waiver, finding)),
  );
  const result = suppress(sorted, 'config', (finding) => waivers.find((waiver) => covers(waiver, finding))?.reason);
  return adding(
    result,
    stale.map(({ code, object, file }): Finding => {
      const target = [code, object, file].filter(Boolean).join(' ');
      return {
        code: 'STALE_WAIVER',
        severity: 'warning',
        category: 'hygiene',
        message: `The waiver of ${target} matches no finding. Left in place, it could hide a later one.`,
        fix: `Remove it from "waivers" in ${CONFIG_FILE}.`,
        variant: target,
        file: CONFIG_FILE,
      };
    }),
  );
}
