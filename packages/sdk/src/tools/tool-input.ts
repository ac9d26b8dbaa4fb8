import { SbtError } from '../errors.js';
import type { Tool } from './tool.js';

/** `maxRisk` as `max-risk`. */
export const flagName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function parseToolInput(tool: Tool, input: unknown): unknown {
  // Compiling a parser costs more than one use saves.
  const result = tool.input.safeParse(input ?? {}, { jitless: true });
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path: [key], message }) => {
    if (typeof key !== 'string') return message;
    const name = tool.positionals?.includes(key) ? `<${flagName(key)}>` : `--${flagName(key)}`;
    const isGiven = typeof input === 'object' && input !== null && Reflect.get(input, key) !== undefined;
    return isGiven ? `${name}: ${message}` : `${name} is required`;
  });
  throw new SbtError('USAGE', problems.join('; '), { hint: `See sbt ${tool.command ?? tool.id} --help.` });
}
