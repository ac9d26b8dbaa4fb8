import { type Block, type Project, redactSecrets, type Ui } from '@sbtools/sdk';
import { renderBlocks } from './render-blocks.js';
import { createStatusLine } from './status-line.js';
import { type Style, styleFor } from './style.js';
import { printable } from './text.js';

/** Results go to stdout. Progress, notes, questions and errors go to stderr. */
export interface Terminal {
  json: boolean;
  errorStyle: Style;
  print(text: string): void;
  printJson(value: unknown): void;
  printBlocks(blocks: Block[], project: Project): Promise<void>;
  printAside(text: string): void;
  uiFor(project: Project): Ui;
}

export function createTerminal({
  json,
  color,
  onPrint,
}: {
  json: boolean;
  color: boolean;
  onPrint?(text: string): void;
}): Terminal {
  const { stdout, stderr } = process;
  const status = createStatusLine(stderr);
  const errorStyle = styleFor(stderr, color);
  const safe = (text: string): string => printable(redactSecrets(text));
  const writer =
    (stream: NodeJS.WriteStream) =>
    (text: string): void => {
      status.clear();
      stream.write(text);
    };
  function print(text: string): void {
    onPrint?.(text);
    writer(stdout)(text);
  }
  const printAside = writer(stderr);

  function uiFor(project: Project): Ui {
    const interactive = !json && stdout.isTTY === true && process.stdin.isTTY === true && !process.env.CI;
    let shown: Promise<void> = Promise.resolve();
    const prompts = async (): Promise<typeof import('./prompts.js')> => {
      await shown;
      status.clear();
      return import('./prompts.js');
    };
    return {
      interactive,
      progress: (message) => status.show(safe(message)),
      note: (message) => printAside(`${errorStyle.tone('muted', safe(message))}\n`),
      warn: (message) => printAside(`${errorStyle.tone('warn', 'warning')} ${safe(message)}\n`),
      show(blocks) {
        shown = shown.then(async () => printAside(`${await renderBlocks(blocks, errorStyle, project)}\n`));
      },
      confirm: async (question, options) => interactive && (await prompts()).confirm(safe(question), options),
      ask: async (question, options) => (interactive ? (await prompts()).ask(safe(question), options) : undefined),
      write(chunk) {
        status.clear();
        return new Promise((resolve) => stdout.write(chunk, () => resolve()));
      },
    };
  }

  return {
    json,
    errorStyle,
    print,
    printAside,
    printJson(value) {
      if (value !== undefined) print(`${JSON.stringify(value, null, isFlat(value) ? 0 : 2)}\n`);
    },
    printBlocks: async (blocks, project) => print(await renderBlocks(blocks, styleFor(stdout, color), project)),
    uiFor,
  };
}

/** A flat result takes one line, so that a script can read the first line of a command that keeps running. */
const isFlat = (value: unknown): boolean =>
  Object.values(value ?? {}).every((field) => typeof field !== 'object' || field === null);
