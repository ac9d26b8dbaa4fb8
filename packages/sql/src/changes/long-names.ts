import { MAX_NAME_BYTES } from '@sbtools/schema';
import { identifierOf, locator, type Statement } from '../text/index.js';
import type { LongName } from './model/index.js';

/** Limits the findings for a file of bulk data. */
const MAX_NAMES = 100;

/** Gathers the names that PostgreSQL cuts short, which its parser does too. */
export class LongNames {
  readonly found: LongName[] = [];

  constructor(private readonly text: string) {}

  /** `base` is where in the text the statement's offsets count from. */
  add({ lengthyNames = [] }: Statement, base: number): void {
    for (const { kind, start, end, unterminated } of lengthyNames) {
      const name = identifierOf(this.text, { kind, start: base + start, end: base + end })?.slice(0, 200) ?? '';
      if (unterminated || Buffer.byteLength(name) <= MAX_NAME_BYTES || this.found.length === MAX_NAMES) continue;
      if (!this.found.some((each) => each.name === name))
        this.found.push({ name, ...locator(this.text)(base + start) });
    }
  }
}
