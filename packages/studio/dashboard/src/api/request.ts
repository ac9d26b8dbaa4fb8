import type { ErrorBody } from '../../../src/protocol.js';
import { currentToken } from './token.js';

export class ApiError extends Error {
  readonly code: string;
  readonly hint: string;
  readonly location: ErrorBody['error']['location'];

  constructor({ code, message, hint, location }: ErrorBody['error']) {
    super(message);
    this.code = code;
    this.hint = hint;
    this.location = location;
  }
}

export const hasCode = (error: unknown, code: string): boolean => error instanceof ApiError && error.code === code;

export const isErrorBody = (body: unknown): body is ErrorBody =>
  typeof body === 'object' && body !== null && 'error' in body && 'status' in body && body.status === 'error';

export const disconnected = (): ApiError =>
  new ApiError({
    code: 'DISCONNECTED',
    message: 'The studio does not answer',
    hint: 'Check its terminal, and start it again with sbt studio.',
  });

interface RequestOptions {
  method?: 'GET' | 'POST' | 'PUT';
  body?: unknown;
  accept?: string;
  signal?: AbortSignal;
}

export async function send(path: string, options: RequestOptions = {}): Promise<Response> {
  const { method, body, accept = 'application/json', signal } = options;
  const headers = { accept, authorization: `Bearer ${currentToken()}`, 'content-type': 'application/json' };
  const response = await fetch(`/api${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(() => {
    throw disconnected();
  });
  if (response.ok) return response;
  const failure: unknown = await response.json().catch(() => undefined);
  throw isErrorBody(failure) ? new ApiError(failure.error) : disconnected();
}

export const request = async <Result>(path: string, options?: RequestOptions): Promise<Result> =>
  (await send(path, options)).json();
