import type { Tone } from '@sbtools/sdk';
import picocolors from 'picocolors';

export interface Style {
  width: number;
  bold(text: string): string;
  accent(text: string): string;
  tone(tone: Tone | undefined, text: string): string;
}

export function styleFor(stream: NodeJS.WriteStream, allowColor: boolean): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
  const colors = picocolors.createColors(allowColor && !NO_COLOR && isWanted);
  const tones = { good: colors.green, warn: colors.yellow, bad: colors.red, muted: colors.dim };
  return {
    width: Math.max(40, Math.min(stream.columns || 110, 120)),
    bold: colors.bold,
    accent: colors.cyan,
    tone: (tone, text) => (tone ? tones[tone](text) : text),
  };
}
