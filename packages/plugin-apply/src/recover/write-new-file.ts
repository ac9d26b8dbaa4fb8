import { open, rm } from 'node:fs/promises';
import { codeOf, SbtError } from '@sbtools/sdk';

/** Readable only by its owner, since it holds production data. A part is never left to pass for the whole. */
export async function writeNewFile(path: string, text: AsyncIterable<string>): Promise<void> {
  const file = await open(path, 'wx', 0o600).catch((error: unknown) => {
    throw codeOf(error) === 'EEXIST'
      ? new SbtError('FILE_EXISTS', `${path} exists`, { hint: 'Remove it, or give another --out.' })
      : error;
  });
  try {
    for await (const piece of text) await file.appendFile(piece);
  } catch (error) {
    await rm(path);
    throw error;
  } finally {
    await file.close();
  }
}
