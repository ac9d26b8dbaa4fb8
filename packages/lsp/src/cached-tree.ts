import { diskTree, type FileTree, stampOf } from '@sbtools/sdk';

/** The disk as it was when each path was first asked for, so that a keystroke reads nothing. */
export class CachedTree implements FileTree {
  private readonly entries = new Map<string, { stamp: string; answers: Map<string, unknown> }>();

  read = this.remembering('read');
  sizeOf = this.remembering('sizeOf');
  list = this.remembering('list');
  realPath = this.remembering('realPath');

  /** Forgets whatever has changed on disk, and tells whether anything had. */
  refresh(): boolean {
    const changed = [...this.entries].filter(([path, { stamp }]) => stampOf(path) !== stamp);
    for (const [path] of changed) this.entries.delete(path);
    return changed.length > 0;
  }

  private remembering<Method extends keyof FileTree>(method: Method): FileTree[Method] {
    const ask = (path: string): unknown => {
      const entry = this.entries.get(path) ?? { stamp: stampOf(path), answers: new Map() };
      this.entries.set(path, entry);
      if (!entry.answers.has(method)) entry.answers.set(method, diskTree[method](path));
      return entry.answers.get(method);
    };
    return ask as FileTree[Method];
  }
}
