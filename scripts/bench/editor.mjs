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

/** A policy that reads another table ties the new one into the schema, so that the access analysis has to run again. */
const TIED = `${TYPED.split('\n')[0]}
create table public.notes_shares (note_id bigint references public.notes, user_id uuid references auth.users);
create policy shared on public.notes using (id in (select note_id from public.notes_shares where user_id = auth.uid()));
`;

export async function benchEditor(options) {
  console.log(`\nThe editor, over ${options.edits} keystrokes\n`);
  await type('A table by itself', TYPED, options);
  await type('Tables that refer to each other', TIED, options);
}

async function type(title, typed, { folder, edits }) {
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
    // Each round names another table, so that no text is ever checked twice.
    const round = Math.floor(version / typed.length);
    const text = `-- ${round}\n${typed.slice(0, (version % typed.length) + 1).replaceAll('notes', `note${round}`)}`;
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
  console.log(
    `${title}: median ${percentile(0.5)} ms, 95th percentile ${percentile(0.95)} ms. Memory after each fifth: ${memory.join(', ')} MB.`,
  );
}
