import { join } from 'node:path';
import { findNodeAtLocation, type ParseError, parse, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { z } from 'zod';
import { SbtError } from '../errors.js';
import { writeFileAtomic } from '../files.js';
import { diskTree, type FileTree, readTreeText } from '../project/file-tree.js';
import { didYouMean } from '../suggest.js';

const PARSE_OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };
const MAX_NESTING = 64;

/** Reads one of the committed JSON files under `.sbt`. A fault is reported at its line and column. */
export function readSettingsFile<Value>(
  projectRoot: string,
  file: string,
  schema: z.ZodType<Value>,
  tree: FileTree = diskTree,
): Value | undefined {
  const text = readTreeText(tree, join(projectRoot, file));
  if (text === undefined) return undefined;
  const fail = (offset: number, message: string, hint: string): never => {
    const before = text.slice(0, offset).split('\n');
    const location = { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
    throw new SbtError('INVALID_CONFIG', message, { hint, location });
  };

  const tooDeepAt = offsetOfDeepNesting(text);
  if (tooDeepAt !== undefined) fail(tooDeepAt, `nested more than ${MAX_NESTING} deep`, 'Restore the file from git.');
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, PARSE_OPTIONS) ?? {};
  if (errors[0]) {
    const problem = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    fail(errors[0].offset, `not valid JSON (${problem.toLowerCase()})`, 'Correct the file at that place.');
  }

  const result = schema.safeParse(value);
  const issue = result.error?.issues[0];
  if (!issue) return result.data;
  const unknownKey = issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined;
  const path = [...issue.path, ...(unknownKey === undefined ? [] : [unknownKey])].map((part) =>
    typeof part === 'number' ? part : String(part),
  );
  const offset = offsetOfPath(text, path);
  if (unknownKey !== undefined) {
    const suggestion = issue.path.length === 0 && 'shape' in schema ? Object.keys(schema.shape as object) : [];
    fail(
      offset,
      `"${path.join('.')}" is not a setting`,
      `${didYouMean(unknownKey, suggestion)}See docs/configuration.md.`,
    );
  }
  const hint = path.join() === 'version' ? 'A newer sbt may have written it; upgrade.' : 'See docs/configuration.md.';
  return fail(offset, `${path.length > 0 ? `"${path.join('.')}": ` : ''}${issue.message}`, hint);
}

export function writeSettingsFile(projectRoot: string, file: string, value: unknown): void {
  writeFileAtomic(join(projectRoot, file), `${JSON.stringify(value, null, 2)}\n`);
}

/** Where the value is, or else the nearest value around it. */
function offsetOfPath(text: string, path: (string | number)[]): number {
  const tree = parseTree(text, [], PARSE_OPTIONS);
  for (let length = path.length; tree && length > 0; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length));
    if (node) return node.parent?.type === 'property' ? node.parent.offset : node.offset;
  }
  return 0;
}

/** The parser recurses, so depth is bounded before it runs. */
function offsetOfDeepNesting(text: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.){0,10000}"|[[\]{}]/g)) {
    if (token === '[' || token === '{') depth++;
    else if (token.length === 1) depth = Math.max(0, depth - 1);
    if (depth > MAX_NESTING) return index;
  }
  return undefined;
}
