// The build puts this between libpg-query and its WebAssembly.
import { borrowFileIfPresent } from '@sbtools/sdk/files';
import { compiledParser } from './compiled-parser.js';

interface Instantiated {
  /** Replaced whenever the memory grows. */
  HEAPU8: Uint8Array;
  UTF8ToString(pointer: number): string;
  lengthBytesUTF8(text: string): number;
  stringToUTF8(text: string, pointer: number): void;
}

interface WasmApi {
  Module: new (bytes: Uint8Array | undefined) => object;
  Instance: new (module: object, imports: object) => object;
}

declare const WebAssembly: WasmApi;

/** Emscripten's own way to load makes two more copies, and it passes strings a character at a time. */
export async function instantiateParser(
  create: (options: object) => Promise<Instantiated>,
  folder: string,
  options?: object,
): Promise<Instantiated> {
  const module = (await compiledParser()) ?? new WebAssembly.Module(borrowFileIfPresent(`${folder}/libpg-query.wasm`));
  const instantiateWasm = (imports: object, receive: (instance: object) => void): void =>
    receive(new WebAssembly.Instance(module, imports));
  const parser = await create({ instantiateWasm, ...options });

  let [heap, bytes] = [parser.HEAPU8, Buffer.from(parser.HEAPU8.buffer)];
  function memory(): Buffer {
    if (heap !== parser.HEAPU8) [heap, bytes] = [parser.HEAPU8, Buffer.from(parser.HEAPU8.buffer)];
    return bytes;
  }
  parser.UTF8ToString = (pointer) => (pointer ? memory().toString('utf8', pointer, bytes.indexOf(0, pointer)) : '');
  parser.lengthBytesUTF8 = (text) => Buffer.byteLength(text);
  parser.stringToUTF8 = (text, pointer) => {
    const end = pointer + memory().write(text, pointer);
    heap[end] = 0;
  };
  return parser;
}
