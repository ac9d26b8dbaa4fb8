import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type ExtensionContext, window, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node.js';

const LANGUAGES = [
  'sql',
  'postgres',
  'javascript',
  'javascriptreact',
  'typescript',
  'typescriptreact',
  'vue',
  'svelte',
  'astro',
];

/** The `sbt` on the PATH is never used: on many machines that is Scala's build tool. */
async function findScript(): Promise<string | undefined> {
  const chosen = workspace.getConfiguration('sbtools').get<string>('script');
  if (chosen) return chosen;
  const configs = await workspace.findFiles('**/.sbt/config.json', '**/node_modules/**', 20);
  const folders = [
    ...(workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
    ...configs.map(({ fsPath }) => dirname(fsPath)),
  ];
  for (const folder of folders) {
    try {
      return join(dirname(createRequire(join(folder, 'index.js')).resolve('sbtools/package.json')), 'dist', 'sbt.cjs');
    } catch {
      // It is not installed there.
    }
  }
  return undefined;
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const module = await findScript();
  if (module === undefined) {
    window.setStatusBarMessage('sbt: the sbtools package is not installed in this workspace', 10_000);
    return;
  }
  const client = new LanguageClient(
    'sbtools',
    'sbt',
    { module, args: ['lsp'], transport: TransportKind.stdio },
    { documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })) },
  );
  subscriptions.push(client);
  await client.start();
}
