import { fileURLToPath } from 'node:url';
import { type Finding, toSbtError } from '@sbtools/sdk';
import { type Connection, type Diagnostic, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticOf } from './features/diagnostics.js';
import type { LiveProject } from './live-project.js';
import type { Workspace } from './workspace.js';

/** Polling needs nothing of the editor, and sees files outside its workspace too. */
const POLL_MS = 1000;
/** A long search cannot be interrupted, so it waits until the typing has stopped. */
const PAUSE_MS = 600;

export interface OpenFile {
  live: LiveProject;
  /** From the project root. */
  path: string;
  document: TextDocument;
}

/** Keeps each project in step with the editor's text and with the disk, and publishes its findings. */
export class OpenDocuments {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly owners = new Map<string, Promise<LiveProject | undefined>>();
  private readonly failures = new Map<string, unknown>();
  private readonly published = new Map<string, string>();
  /** Newest last. A document that is marked again before its turn is checked once. */
  private readonly stale = new Set<string>();
  private isPublishing = false;
  private isTyping = false;
  private pause?: NodeJS.Timeout;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {
    this.documents.onDidChangeContent(({ document }) => this.markStale(document.uri));
    this.documents.onDidSave(() => this.poll());
    this.documents.onDidClose(({ document }) => this.close(document.uri));
    this.documents.listen(connection);
    setInterval(() => this.poll(), POLL_MS).unref();
  }

  /** Runs `work` on a document's project, with every open document's latest text in place. */
  async ask<Result>(uri: string, work: (file: OpenFile) => Promise<Result>): Promise<Result | undefined> {
    const live = await this.ownerOf(uri);
    return live?.inTurn(async () => {
      for (const other of this.documents.all())
        if ((await this.ownerOf(other.uri)) === live)
          live.setText(live.pathOf(fileURLToPath(other.uri)), other.getText());
      const document = this.documents.get(uri);
      return document && work({ live, path: live.pathOf(fileURLToPath(uri)), document });
    });
  }

  private ownerOf(uri: string): Promise<LiveProject | undefined> {
    if (!uri.startsWith('file:') || !this.documents.get(uri)) return Promise.resolve(undefined);
    const owner =
      this.owners.get(uri) ??
      this.workspace.projectOf(fileURLToPath(uri)).catch((error) => {
        this.failures.set(uri, error);
        return undefined;
      });
    this.owners.set(uri, owner);
    return owner;
  }

  private poll(): void {
    const hasChanged = this.workspace.all.filter((live) => live.refresh()).length > 0;
    if (!hasChanged && this.failures.size === 0) return;
    this.owners.clear();
    this.failures.clear();
    this.markStale();
  }

  private async close(uri: string): Promise<void> {
    const live = await this.owners.get(uri);
    for (const known of [this.owners, this.failures, this.published, this.stale]) known.delete(uri);
    await live?.inTurn(async () => live.setText(live.pathOf(fileURLToPath(uri)), undefined));
    await this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.workspace.keepOnly(new Set(await Promise.all(this.documents.keys().map((each) => this.ownerOf(each)))));
    this.markStale();
  }

  /** An edit to one file can change the findings in any other. */
  private markStale(edited?: string): void {
    clearTimeout(this.pause);
    this.isTyping = edited !== undefined;
    for (const uri of this.documents.keys()) this.stale.add(uri);
    if (edited !== undefined && this.stale.delete(edited)) this.stale.add(edited);
    if (!this.isPublishing) void this.publishStale();
  }

  private async publishStale(): Promise<void> {
    this.isPublishing = true;
    for (;;) {
      // Keystrokes that have arrived meanwhile are taken in first, so text that is already out of date is never checked.
      await new Promise(setImmediate);
      const uri = [...this.stale].at(-1);
      if (uri === undefined) break;
      this.stale.delete(uri);
      const version = this.documents.get(uri)?.version;
      const diagnostics = await this.diagnosticsOf(uri);
      const summary = JSON.stringify([version, diagnostics]);
      if (!diagnostics || this.documents.get(uri)?.version !== version || this.published.get(uri) === summary) continue;
      this.published.set(uri, summary);
      await this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
    this.isPublishing = false;
  }

  private async findingsIn({ live, path }: OpenFile): Promise<Finding[]> {
    if (!this.isTyping) return live.findingsIn(path);
    const { findings, isProvisional } = await live.quickFindingsIn(path);
    if (isProvisional) {
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.markStale(), PAUSE_MS);
    }
    return findings;
  }

  /** A project that cannot be read must not look like one with no findings. */
  private async diagnosticsOf(uri: string): Promise<Diagnostic[] | undefined> {
    try {
      const found = await this.ask(uri, async (file) =>
        (await this.findingsIn(file)).map((finding) => diagnosticOf(finding, file.document)),
      );
      if (this.failures.has(uri)) throw this.failures.get(uri);
      return found;
    } catch (thrown) {
      const { code, message, hint, location } = toSbtError(thrown);
      const start = { line: 0, character: 0 };
      const where = location ? `${location.file}:${location.line}: ` : '';
      return [
        {
          range: { start, end: start },
          code,
          source: 'sbt',
          message: `sbt cannot check this file. ${where}${message}. ${hint}`,
        },
      ];
    }
  }
}
