import { redactSecrets, SbtError, toSbtError } from '@sbtools/sdk';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { ErrorBody } from '../protocol.js';

export interface Answer<Body = unknown> {
  status: ContentfulStatusCode;
  body: Body;
}

/** An error whose status is not the usual one for its kind. */
export class HttpError extends SbtError {
  readonly status: ContentfulStatusCode;

  constructor(status: ContentfulStatusCode, code: string, message: string, hint: string) {
    super(code, message, { hint });
    this.status = status;
  }
}

/** Exit 1 on the command line is 422 here, and exit 2 is 400 unless the fault is sbt's own. */
function statusOf(error: SbtError): ContentfulStatusCode {
  if (error instanceof HttpError) return error.status;
  if (error.refusal) return 422;
  if (error.code === 'UNKNOWN_TOOL') return 404;
  return error.code === 'UNEXPECTED' || error.code === 'FILE_SYSTEM' ? 500 : 400;
}

export function answerToError(thrown: unknown): Answer<ErrorBody> {
  const error = toSbtError(thrown);
  const [message, hint] = [redactSecrets(error.message), redactSecrets(error.hint)];
  return {
    status: statusOf(error),
    body: { status: 'error', error: { code: error.code, message, hint, location: error.location } },
  };
}
