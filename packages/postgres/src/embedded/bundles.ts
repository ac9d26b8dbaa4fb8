import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { PGlite } from '@electric-sql/pglite';
import { STAND_IN_VERSION, STAND_INS, type StandIn } from '../extensions/stand-ins.js';

const BLOCK = 512;

function* filesOfTar(tar: Buffer): Generator<[path: string, content: Buffer]> {
  for (let offset = 0; tar[offset]; ) {
    const field = (start: number, length: number): string =>
      tar.toString('utf8', offset + start, offset + start + length).replace(/\0.*/s, '');
    const size = Number.parseInt(field(124, 12), 8);
    if (field(156, 1) === '0') yield [field(0, 100), tar.subarray(offset + BLOCK, offset + BLOCK + size)];
    offset += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
}

function standInFiles(name: string, { script, schema }: StandIn): [string, Buffer][] {
  const control = `default_version = '${STAND_IN_VERSION}'\n${schema ? `schema = '${schema}'\n` : ''}`;
  return [
    [`share/postgresql/extension/${name}.control`, Buffer.from(control)],
    [`share/postgresql/extension/${name}--${STAND_IN_VERSION}.sql`, Buffer.from(script)],
  ];
}

/** Shipped, but able to reach other servers, which a replay must never do. */
const WITHHELD = new Set(['postgres_fdw']);

/** Gives a function that puts the extensions that a text names where CREATE EXTENSION finds them. */
export function extensionLoader(database: PGlite, folder: string): (text: string) => void {
  const archives = readdirSync(folder).filter((file) => file.endsWith('.tar.gz'));
  const shipped = new Set(archives.map((file) => file.replace(/\.tar\.gz$/, '')).filter((name) => !WITHHELD.has(name)));
  const unloaded = new Set([...shipped, ...STAND_INS.keys()]);

  function filesOf(name: string): Iterable<[string, Buffer]> {
    const standIn = shipped.has(name) ? undefined : STAND_INS.get(name);
    if (standIn) return standInFiles(name, standIn);
    return filesOfTar(gunzipSync(readFileSync(join(folder, `${name}.tar.gz`))));
  }

  return function load(text: string): void {
    for (const name of text.toLowerCase().match(/[\w-]+/g) ?? []) {
      if (!unloaded.delete(name)) continue;
      for (const [path, content] of filesOf(name)) {
        database.copyToFS(`${database.Module.WASM_PREFIX}/${path}`, content);
        if (path.endsWith('.control')) load(/^requires.*/m.exec(content.toString())?.[0] ?? '');
      }
    }
  };
}
