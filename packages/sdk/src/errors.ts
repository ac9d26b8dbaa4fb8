import type { SourceLocation } from '@sbtools/schema';

export interface SbtErrorOptions {
  /** The next step for the user. */
  hint: string;
  location?: SourceLocation;
  /** The command ran and its answer is no (exit 1), as opposed to being unable to run (exit 2). */
  refusal?: boolean;
  cause?: unknown;
}

const IS_SBT_ERROR = Symbol.for('sbtools.error');

/** An error that names its cause and the next step, and is shown without a stack trace. */
export class SbtError extends Error {
  override readonly name: string = 'SbtError';
  readonly code: string;
  readonly hint: string;
  readonly location: SourceLocation | undefined;
  readonly refusal: boolean;

  /** The command and a plugin each have a copy of the SDK, and must know each other's errors. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: it is the subclass when a subclass is asked
    if (this !== SbtError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return value instanceof Error && IS_SBT_ERROR in value;
  }

  constructor(code: string, message: string, { hint, location, refusal = false, cause }: SbtErrorOptions) {
    super(location ? `${formatLocation(location)}: ${message}` : message, { cause });
    this.code = code;
    this.hint = hint;
    this.location = location;
    this.refusal = refusal;
    Object.defineProperty(this, IS_SBT_ERROR, { value: true });
  }
}

export function formatLocation({ file, line, column }: SourceLocation): string {
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The `code` of a system or PostgreSQL error. */
export function codeOf(error: unknown): string | undefined {
  const hasCode = typeof error === 'object' && error !== null && 'code' in error;
  return hasCode && typeof error.code === 'string' ? error.code : undefined;
}

const SYSTEM_HINTS: Record<string, string> = {
  EACCES: 'Check that you may read and write this path.',
  EPERM: 'Check that you may read and write this path.',
  EROFS: 'sbt keeps its results under .sbt, so run it in a writable copy of the project.',
  ENOSPC: 'Free some disk space and run the command again.',
  ENOENT: 'Check the path.',
  ENOTDIR: 'A file stands where a folder is needed. Move it away.',
  EEXIST: 'A file stands where a folder is needed. Move it away.',
  EISDIR: 'A folder stands where a file is needed. Move it away.',
};

export function toSbtError(error: unknown): SbtError {
  if (error instanceof SbtError) return error;
  const hint = SYSTEM_HINTS[codeOf(error) ?? ''];
  if (hint) return new SbtError('FILE_SYSTEM', messageOf(error), { hint, cause: error });
  return new SbtError('UNEXPECTED', messageOf(error), {
    hint: 'Run the command again with --debug to see where it happened, and report it.',
    cause: error,
  });
}
