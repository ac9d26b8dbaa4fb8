import { EVENT_STREAM, type RunEvent } from '../../../src/protocol.js';
import { ApiError, disconnected, isErrorBody, send } from './request.js';
import type { ToolId, ToolInput, ToolOutput } from './tools.js';

export type ProgressEvent = Exclude<RunEvent, { type: 'result' }>;

interface RunOptions {
  onEvent?(event: ProgressEvent): void;
  signal?: AbortSignal;
}

/** Gives the tool's result even when its answer is no, as a failed gate's is. It throws when there is no result. */
export async function runTool<Id extends ToolId>(
  id: Id,
  input: ToolInput<Id>,
  { onEvent, signal }: RunOptions = {},
): Promise<ToolOutput<Id>> {
  const response = await send(`/tools/${id}`, { method: 'POST', body: input, accept: EVENT_STREAM, signal });
  for await (const line of linesOf(response)) {
    const event: RunEvent = JSON.parse(line);
    if (event.type !== 'result') onEvent?.(event);
    else if (isErrorBody(event.body)) throw new ApiError(event.body.error);
    else return (event.body ?? null) as ToolOutput<Id>;
  }
  throw disconnected();
}

async function* linesOf({ body }: Response): AsyncGenerator<string> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  while (reader) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (value === undefined) return;
    const [first = '', ...others] = value.split('\n');
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}
