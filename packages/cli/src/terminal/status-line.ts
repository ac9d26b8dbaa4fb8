import { clip } from './text.js';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
/** A log gets a line only from work that lasts, and no more often than this. */
const LOG_INTERVAL_MS = 2000;

export interface StatusLine {
  show(message: string): void;
  clear(): void;
}

export function createStatusLine(stream: NodeJS.WriteStream): StatusLine {
  return stream.isTTY && process.env.TERM !== 'dumb' ? spinner(stream) : log(stream);
}

function spinner(stream: NodeJS.WriteStream): StatusLine {
  let timer: NodeJS.Timeout | undefined;
  let current = '';
  const draw = (): void => {
    const frame = FRAMES[Math.floor(Date.now() / 80) % FRAMES.length];
    stream.write(`\r\x1b[K${clip(`${frame} ${current}`, (stream.columns || 80) - 1)}`);
  };
  return {
    show(message) {
      current = message.replaceAll('\n', ' ');
      // Drawn at once, since the work that follows may not let a timer run.
      draw();
      timer ??= setInterval(draw, 80).unref();
    },
    clear() {
      if (!timer) return;
      clearInterval(timer);
      timer = undefined;
      stream.write('\r\x1b[K');
    },
  };
}

function log(stream: NodeJS.WriteStream): StatusLine {
  let lastAt = Date.now();
  let timer: NodeJS.Timeout | undefined;
  return {
    show(message) {
      clearTimeout(timer);
      const write = (): void => {
        lastAt = Date.now();
        stream.write(`${message}\n`);
      };
      const wait = lastAt + LOG_INTERVAL_MS - Date.now();
      if (wait <= 0) write();
      else timer = setTimeout(write, wait).unref();
    },
    clear: () => clearTimeout(timer),
  };
}
