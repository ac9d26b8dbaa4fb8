import { identifierOf, nextToken, type Token } from './lexer.js';

function offsetsOfBytes(text: string): Uint32Array {
  const bytes = Buffer.from(text);
  const offsets = new Uint32Array(bytes.length);
  for (let index = 0, offset = 0; index < bytes.length; index++) {
    offsets[index] = offset;
    const byte = bytes[index] ?? 0;
    // A continuation byte adds nothing, and a four-byte character is two UTF-16 units.
    offset += (byte & 0xc0) === 0x80 ? 0 : byte >= 0xf0 ? 2 : 1;
  }
  return offsets;
}

/** A text as a list of tokens, for what a tree leaves out: where an expression ends, and how it was written. */
export class TokenList {
  private scanned?: Token[];
  private asciiLength?: number;
  private offsets?: Uint32Array;

  constructor(readonly text: string) {}

  /** Without comments. */
  get tokens(): Token[] {
    if (this.scanned) return this.scanned;
    this.scanned = [];
    for (let token = nextToken(this.text, 0); token; token = nextToken(this.text, token.end)) {
      if (token.kind !== 'comment') this.scanned.push(token);
    }
    return this.scanned;
  }

  /** The index of the token at a tree's `location`, which counts bytes. */
  indexAt(location = 0): number {
    const offset = this.offsetOf(location);
    const { tokens } = this;
    let [low, high] = [0, tokens.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((tokens[middle]?.end ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private offsetOf(byte: number): number {
    // Up to the first character beyond ASCII, which is usually in a body or a comment, a byte is a character.
    this.asciiLength ??=
      Buffer.byteLength(this.text) === this.text.length ? Infinity : this.text.search(/[\u0080-\uffff]/);
    if (byte <= this.asciiLength) return byte;
    this.offsets ??= offsetsOfBytes(this.text);
    return this.offsets[byte] ?? this.text.length;
  }

  /** A keyword in lower case, or a symbol. Anything else is empty. */
  word(index: number): string {
    const token = this.tokens[index];
    return token?.kind === 'word' || token?.kind === 'symbol'
      ? this.text.slice(token.start, token.end).toLowerCase()
      : '';
  }

  name(index: number): string | undefined {
    const token = this.tokens[index];
    return token && identifierOf(this.text, token);
  }

  start(index: number): number {
    return this.tokens[index]?.start ?? this.text.length;
  }

  end(index: number): number {
    return this.tokens[index]?.end ?? this.text.length;
  }

  /** The text of the tokens from `from` up to, but not including, `to`. */
  slice(from: number, to: number): string {
    return to > from ? this.text.slice(this.start(from), this.end(to - 1)) : '';
  }

  /** The first of these words outside brackets, or else the bracket that closes the enclosing ones, or the end. */
  seek(from: number, ...words: string[]): number {
    let depth = 0;
    const { tokens } = this;
    for (let index = from; index < tokens.length; index++) {
      if (depth > 0 && tokens[index]?.kind !== 'symbol') continue;
      const word = this.word(index);
      if (depth === 0 && words.includes(word) && (word.length === 1 || this.word(index - 1) !== '.' || index === from))
        return index;
      if (word === '(' || word === '[') depth++;
      else if ((word === ')' || word === ']') && --depth < 0) return index;
    }
    return tokens.length;
  }

  /** The tokens inside the first parentheses from an index on. */
  inParentheses(from: number): [from: number, to: number] {
    const inside = this.seek(from, '(') + 1;
    return [inside, this.seek(inside)];
  }

  /** The items of the comma-separated list in the first parentheses from an index on. */
  listAt(from: number): [from: number, to: number][] {
    const [inside, end] = this.inParentheses(from);
    const items: [number, number][] = [];
    for (let start = inside; start < end; start = (items.at(-1)?.[1] ?? end) + 1)
      items.push([start, this.seek(start, ',')]);
    return items;
  }
}
