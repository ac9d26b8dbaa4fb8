import { redactSecrets, silentUi, type Ui } from '@sbtools/sdk';
import type { Context } from 'hono';
import { stream } from 'hono/streaming';
import { EVENT_STREAM, type RunEvent } from '../protocol.js';
import { type Answer, answerToError } from './answers.js';

type Work = (ui: Ui) => Promise<Answer>;

/** Answers with what `work` gives: as events while it runs if the caller accepts those, otherwise at its end. */
export function respond(c: Context, work: Work): Response | Promise<Response> {
  return c.req.header('accept')?.includes(EVENT_STREAM) ? streamEvents(c, work) : answerAtEnd(c, work);
}

/** Work goes on when its caller leaves, so that closing a tab cannot cut an apply short. */
function streamEvents(c: Context, work: Work): Response {
  c.header('Content-Type', EVENT_STREAM);
  return stream(c, async (response) => {
    async function send(event: RunEvent): Promise<void> {
      await response.writeln(JSON.stringify(event));
    }
    const say = (type: 'progress' | 'note' | 'warn') => (message: string) =>
      void send({ type, message: redactSecrets(message) });
    const ui: Ui = {
      ...silentUi,
      progress: say('progress'),
      note: say('note'),
      warn: say('warn'),
      write: (chunk) => send({ type: 'output', chunk }),
    };
    try {
      await send({ type: 'result', ...(await work(ui)) });
    } catch (error) {
      await send({ type: 'result', ...answerToError(error) });
    }
  });
}

/** Output that a tool streams, such as an export, is the body in place of its result. */
function answerAtEnd(c: Context, work: Work): Promise<Response> {
  return new Promise((resolve, reject) => {
    let output: WritableStreamDefaultWriter<string> | undefined;
    function write(chunk: string): Promise<void> {
      if (!output) {
        const { readable, writable } = new TextEncoderStream();
        output = writable.getWriter();
        resolve(c.body(readable, 200, { 'Content-Type': 'text/plain; charset=utf-8' }));
      }
      return output.write(chunk);
    }
    work({ ...silentUi, write })
      .then(({ status, body }) => (output ? output.close() : resolve(c.json(body ?? null, status))))
      // A cut connection tells the caller that the output is incomplete.
      .catch((error) => (output ? output.abort(error).catch(() => {}) : reject(error)));
  });
}
