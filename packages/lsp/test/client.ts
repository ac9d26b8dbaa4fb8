import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node.js';
import { startSbt } from '../../cli/test/run-sbt.js';

/** A language client on the built command. In the text that it is given, `|` marks the cursor. */
export async function startClient(root) {
  const server = startSbt(root, 'lsp', '--stdio');
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const [latest, versions] = [new Map(), new Map()];
  connection.onNotification('textDocument/publishDiagnostics', (params) => latest.set(params.uri, params));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const uriOf = (path) => pathToFileURL(join(root, path)).href;

  function type(path, marked) {
    const [uri, text] = [uriOf(path), marked.replace('|', '')];
    const version = (versions.get(uri) ?? 0) + 1;
    versions.set(uri, version);
    if (version === 1)
      connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: 'sql', version, text } });
    else
      connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    const lines = marked.split('|')[0].split('\n');
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    return { textDocument: { uri }, position, range: { start: position, end: position }, context: { diagnostics: [] } };
  }
  return {
    uriOf,
    type,
    ask: (method, path, marked) => connection.sendRequest(`textDocument/${method}`, type(path, marked)),
    /** The codes of the errors and warnings in the latest text, once they are published. */
    alarms(path) {
      const { version, diagnostics } = latest.get(uriOf(path)) ?? {};
      return version === versions.get(uriOf(path))
        ? diagnostics.filter(({ severity = 1 }) => severity <= 2).map(({ code }) => code)
        : undefined;
    },
    stop() {
      connection.dispose();
      server.kill();
    },
  };
}
