// Packs the VS Code extension into dist/sbtools.vsix.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT, run } from './steps.mjs';

const VSCE = '@vscode/vsce@3.6.2';

const folder = mkdtempSync(join(tmpdir(), 'sbt-vscode-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const name of ['package.json', 'README.md']) cpSync(join(ROOT, 'editors/vscode', name), join(folder, name));
cpSync(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
await build({
  entryPoints: [join(ROOT, 'editors/vscode/extension.ts')],
  outdir: folder,
  bundle: true,
  platform: 'node',
  external: ['vscode'],
});
const flags = ['--no-dependencies', '--allow-missing-repository', '--out', join(ROOT, 'dist/sbtools.vsix')];
run('npx', ['-y', '--ignore-scripts', VSCE, 'package', ...flags], { cwd: folder });
