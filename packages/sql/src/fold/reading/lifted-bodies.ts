import type { ParsedText } from './parse-file.js';

/** Function bodies are a third of a result, and both threads have the text. Each is given by its place there. */
export interface Lifted {
  parsed: ParsedText;
  bodies: [statement: number, start: number, end: number][];
}

/** Takes the bodies out of `parsed`. One with escapes or a masked secret is not in the text as it is, and stays. */
export function liftBodies(parsed: ParsedText, sql: string): Lifted {
  const bodies: Lifted['bodies'] = [];
  parsed.statements.forEach(({ changes, start, end }, index) => {
    const change = changes[0];
    if (change?.kind !== 'createFunction') return;
    const text = sql.slice(start, end);
    const at = start + text.indexOf(change.body.slice(0, 100));
    if (at < start || sql.slice(at, at + change.body.length) !== change.body) return;
    bodies.push([index, at, at + change.body.length]);
    change.body = '';
  });
  return { parsed, bodies };
}

export function restoreBodies({ parsed, bodies }: Lifted, sql: string): ParsedText {
  for (const [index, start, end] of bodies) {
    const change = parsed.statements[index]?.changes[0];
    if (change?.kind === 'createFunction') change.body = sql.slice(start, end);
  }
  return parsed;
}
