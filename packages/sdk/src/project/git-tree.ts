import { createHash } from 'node:crypto';
import { join, posix } from 'node:path';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { diskTree, type FileTree } from './file-tree.js';
import { gitBytes, repositoryRoot } from './git.js';

const MODES = { folder: '040000', link: '120000', submodule: '160000' };
const MAX_LINKS = 40;

interface Node {
  /** From the top of the repository. */
  path: string;
  mode: string;
  objectId: string;
}

/** The files of a commit. Blobs are read directly: an archive drops `export-ignore` paths, and a checkout runs filters. */
export class GitTree implements FileTree {
  private readonly top: string;
  private readonly prefix: string;
  private readonly nodes = new Map<string, Node>([['.', { path: '.', mode: MODES.folder, objectId: '' }]]);
  private readonly children = new Map<string, Node[]>();
  private readonly blobs = new Map<string, Buffer>();

  constructor(
    private readonly projectRoot: string,
    private readonly commit: string,
  ) {
    this.top = repositoryRoot(projectRoot);
    this.prefix = projectPath(this.top, diskTree.realPath(projectRoot));
    const listing = gitBytes(this.top, ['ls-tree', '-r', '-t', '-z', commit]);
    if (!listing) throw this.unreadable('the list of files');
    for (const [, mode = '', objectId = '', path = ''] of listing.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g)) {
      const node = { path, mode, objectId };
      this.nodes.set(path, node);
      const siblings = this.children.get(posix.dirname(path));
      if (siblings) siblings.push(node);
      else this.children.set(posix.dirname(path), [node]);
    }
  }

  read(path: string): Buffer | undefined {
    const node = this.find(this.inRepository(path));
    return node && node.mode !== MODES.folder ? this.blobOf(node) : undefined;
  }

  sizeOf(path: string): number | undefined {
    return this.read(path)?.length;
  }

  list(folder: string): ReturnType<FileTree['list']> {
    const path = this.inRepository(folder);
    if (path.startsWith('../')) {
      throw new SbtError('NOT_IN_REPOSITORY', `${folder} is outside the git repository`, {
        hint: 'Run sbt in the repository that holds the migrations.',
      });
    }
    const node = this.find(path);
    if (node?.mode !== MODES.folder) return undefined;
    return (this.children.get(node.path) ?? []).map((child) => ({
      name: posix.basename(child.path),
      isFolder: (child.mode === MODES.link ? this.find(child.path) : child)?.mode === MODES.folder,
    }));
  }

  realPath(folder: string): string {
    return this.find(this.inRepository(folder))?.path ?? folder;
  }

  private inRepository(path: string): string {
    return posix.join(this.prefix, projectPath(this.projectRoot, path));
  }

  /** Follows links. One that leaves the repository, like a submodule, hides files that a verdict may need. */
  private find(path: string, linksFollowed = 0): Node | undefined {
    const folder = path === '.' || this.nodes.has(path) ? undefined : this.find(posix.dirname(path), linksFollowed);
    const node = this.nodes.get(folder ? posix.join(folder.path, posix.basename(path)) : path);
    if (node?.mode === MODES.submodule) throw this.unreadable(node.path);
    if (node?.mode !== MODES.link) return node;
    const written = this.blobOf(node).toString();
    const target = posix.join(posix.dirname(node.path), written);
    if (written.startsWith('/') || target.startsWith('../') || linksFollowed > MAX_LINKS)
      throw this.unreadable(node.path);
    return this.find(target.replace(/\/$/, ''), linksFollowed + 1);
  }

  private blobOf(node: Node): Buffer {
    if (!this.blobs.has(node.objectId) && !this.takeFromDisk(node)) this.fetch(this.likelyNeededWith(node));
    const blob = this.blobs.get(node.objectId);
    if (!blob) throw this.unreadable(node.path);
    return blob;
  }

  /** Most files of a commit are in the checkout as well, and hashing one costs less than starting git. */
  private takeFromDisk({ path, objectId }: Node): boolean {
    const bytes = diskTree.sizeOf(join(this.top, path)) === undefined ? undefined : diskTree.read(join(this.top, path));
    const algorithm = objectId.length === 40 ? 'sha1' : 'sha256';
    if (!bytes || createHash(algorithm).update(`blob ${bytes.length}\0`).update(bytes).digest('hex') !== objectId)
      return false;
    this.blobs.set(objectId, bytes);
    return true;
  }

  /** One call to git fetches all the files like this one near it, so that a changed folder does not cost a call for each. */
  private likelyNeededWith(node: Node): Node[] {
    const ending = posix.extname(node.path);
    if (['', '.json', '.toml'].includes(ending)) return [node];
    const around = posix.dirname(posix.dirname(node.path));
    const others = [...this.nodes.values()].filter(
      ({ path, mode }) =>
        mode.startsWith('100') && path.endsWith(ending) && (around === '.' || path.startsWith(around)),
    );
    return [node, ...others.filter((other) => !this.blobs.has(other.objectId) && !this.takeFromDisk(other))];
  }

  private fetch(nodes: Node[]): void {
    const output = gitBytes(this.top, ['cat-file', '--batch'], nodes.map(({ objectId }) => `${objectId}\n`).join(''));
    for (let start = 0; output && start < output.length; ) {
      const end = output.indexOf('\n', start);
      const [objectId = '', type, size] = output.toString('utf8', start, end).split(' ');
      start = end + 1;
      if (type !== 'blob') continue;
      this.blobs.set(objectId, output.subarray(start, start + Number(size)));
      start += Number(size) + 1;
    }
  }

  private unreadable(what: string): SbtError {
    return new SbtError('UNREADABLE_REVISION', `git could not read ${what} at ${this.commit.slice(0, 12)}`, {
      hint: 'Check that it is a file, or a link to one inside the repository, and that the commit is fully fetched.',
    });
  }
}
