import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { borrowFileIfPresent } from '@sbtools/sdk/files';

declare const WebAssembly: { compile(bytes: Uint8Array | undefined): Promise<object> };

/** Begins to compile the parser on one of V8's threads. On any failure it is compiled again when it is needed. */
export async function compileParser(): Promise<object | undefined> {
  // V8's own threads need not keep the process alive.
  const keepAlive = setInterval(() => {}, 1000);
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('libpg-query'));
    return await WebAssembly.compile(borrowFileIfPresent(join(folder, 'libpg-query.wasm')));
  } catch {
    return undefined;
  } finally {
    clearInterval(keepAlive);
  }
}
