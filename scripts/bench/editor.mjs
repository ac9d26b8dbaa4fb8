// Types into the newest migration through the language server, and times each keystroke until its findings arrive.
import { spawn } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node.js';
import { SBT, scratch } from './measure.mjs';
import { history, MIGRATIONS, project } from './projects.mjs';

const TYPED = `create table public.notes (id bigint primary key, user_id uuid not null references auth.users, body text);
alter table public.notes enable row level security;
create policy own on public.notes to authenticated using (user_id = (select auth.uid()));
create index on public.notes (user_id);
`;

/** Linux only. */
const megabytesOf = ({ pid }) =>
  Math.round(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);

export async function benchEditor({ folder, edits }) {
  const cwd = folder ? scratch() : project(history(1));
  if (folder) cpSync(folder, join(cwd, MIGRATIONS), { recursive: true });
  const path = join(cwd, MIGRATIONS, '29990101000000_notes.sql');
  writeFileSync(path, '');
  const server = spawn(process.execPath, [SBT, 'lsp', '--stdio'], { cwd });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const published = () =>
    new Promise((resolve) => connection.onNotification('textDocument/publishDiagnostics', resolve));
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const { href: uri } = pathToFileURL(path);
  connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'sql', version: 0, text: '' },
  });
  await published();

  const [times, memory] = [[], []];
  for (let version = 1; version <= edits; version++) {
    // Each round names another table, so that no text is ever judged twice.
    const round = Math.floor(version / TYPED.length);
    const text = `-- ${round}\n${TYPED.slice(0, (version % TYPED.length) + 1).replaceAll('notes', `note${round}`)}`;
    const start = performance.now();
    connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
    await published();
    times.push(performance.now() - start);
    if (version % Math.ceil(edits / 5) === 0 && process.platform === 'linux') memory.push(megabytesOf(server));
  }
  connection.dispose();
  server.kill();
  const percentile = (share) =>
    times.toSorted((left, right) => left - right)[Math.floor(share * (edits - 1))].toFixed(0);
  console.log(`\nThe editor, over ${edits} keystrokes\n`);
  console.log(
    `Median ${percentile(0.5)} ms, 95th percentile ${percentile(0.95)} ms. Memory after each fifth: ${memory.join(', ')} MB.`,
  );
}
