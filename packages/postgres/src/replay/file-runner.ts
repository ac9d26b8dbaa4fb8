import { codeOf, SbtError } from '@sbtools/sdk';
import type { Adapter } from '../adapter.js';
import { EMBEDDED_CRASHED } from '../embedded/errors.js';
import { missingPrerequisite } from './prerequisites.js';

export interface ReplayStatement {
  text: string;
  /** The rows of a COPY … FROM STDIN. */
  copyData?: string;
}

export interface FileOptions {
  /** Whether its runner puts the file in a transaction. */
  transactional: boolean;
  /** Skips a statement that fails, and provides what the history takes for granted. */
  keepGoing: boolean;
  onAssumed(what: string): void;
}

/** CONCURRENTLY, VACUUM and the like, and a DO block or procedure that commits. */
const NEEDS_NO_TRANSACTION = ['25001', '2D000'];

/** What works in an editor, which commits every statement: a new enum label, or DDL after deferred triggers. */
const NEEDS_EARLIER_COMMIT = ['55P04', '55006'];

const BEGIN = /^(begin|start\s+transaction)\b/i;
const END = /^(commit|end|abort|rollback(?!(\s+\w+)?\s+to\b))\b(?!\s+prepared)/i;

/** Runs a file's statements in as few transactions as they allow. */
export class FileRunner<Item extends ReplayStatement> {
  readonly failures: { statement: Item; error: unknown }[] = [];
  readonly #adapter: Adapter;
  readonly #options: FileOptions;
  /** Who began the open transaction: this runner, or the file itself. */
  #transaction: 'none' | 'runner' | 'file' = 'none';
  /** What has run in it, to be run again if a later statement aborts it. */
  #uncommitted: Item[] = [];

  constructor(adapter: Adapter, options: FileOptions) {
    this.#adapter = adapter;
    this.#options = options;
  }

  async run(statements: readonly Item[]): Promise<void> {
    for (const statement of statements) {
      if (!(await this.#guarded(statement, () => this.#runStatement(statement)))) return;
    }
    const last = statements.at(-1);
    if (last) await this.#guarded(last, () => this.#commit());
  }

  /** Gives whether to go on. */
  async #guarded(statement: Item, work: () => Promise<void>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      const isCrash = codeOf(error) === EMBEDDED_CRASHED;
      if (!isCrash && !isSqlError(error)) throw error;
      this.failures.push({ statement, error });
      if (isCrash) return false;
      await this.#adapter.exec('rollback');
      this.#transaction = 'none';
      if (this.#options.keepGoing) await this.#guarded(statement, () => this.#commitEarlierStatements());
      return this.#options.keepGoing;
    }
  }

  async #runStatement(statement: Item): Promise<void> {
    if (BEGIN.test(statement.text) && this.#transaction !== 'file') {
      await this.#commit();
      await this.#send(statement);
      this.#transaction = 'file';
    } else if (END.test(statement.text)) {
      this.#uncommitted = [];
      await this.#send(statement);
      this.#transaction = /\band\s+chain\b/i.test(statement.text) ? 'file' : 'none';
    } else {
      if (this.#transaction === 'none' && this.#options.transactional) await this.#begin();
      await this.#sendOrRecover(statement);
      if (this.#transaction !== 'none') this.#uncommitted.push(statement);
    }
  }

  async #sendOrRecover(statement: Item, tried = new Set<string>()): Promise<void> {
    try {
      await this.#send(statement);
    } catch (error) {
      const { keepGoing, onAssumed } = this.#options;
      const codes = keepGoing ? [...NEEDS_NO_TRANSACTION, ...NEEDS_EARLIER_COMMIT] : NEEDS_NO_TRANSACTION;
      const mustRunAlone = this.#transaction === 'runner' && codes.includes(codeOf(error) ?? '');
      const prerequisite = missingPrerequisite(error, keepGoing);
      if (!mustRunAlone && (!prerequisite || tried.has(prerequisite.assumed))) throw error;

      const transaction = this.#transaction;
      await this.#adapter.exec('rollback');
      this.#transaction = 'none';
      if (mustRunAlone || keepGoing) await this.#commitEarlierStatements();
      else if (transaction !== 'none') await this.#redo(transaction);
      if (prerequisite) {
        await this.#adapter.exec(prerequisite.sql).catch(() => Promise.reject(error));
        onAssumed(prerequisite.assumed);
        tried.add(prerequisite.assumed);
      }
      await this.#sendOrRecover(statement, tried);
    }
  }

  async #redo(transaction: 'runner' | 'file'): Promise<void> {
    const statements = this.#uncommitted;
    this.#uncommitted = [];
    await this.#begin();
    this.#transaction = transaction;
    for (const statement of statements) await this.#send(statement);
    this.#uncommitted = statements;
  }

  async #commitEarlierStatements(): Promise<void> {
    if (this.#uncommitted.length === 0) return;
    await this.#redo('runner');
    await this.#commit();
  }

  async #begin(): Promise<void> {
    await this.#adapter.exec('begin');
    this.#transaction = 'runner';
  }

  async #commit(): Promise<void> {
    this.#uncommitted = [];
    if (this.#transaction !== 'none') await this.#adapter.exec('commit');
    this.#transaction = 'none';
  }

  async #send({ text, copyData }: Item): Promise<void> {
    await (copyData === undefined ? this.#adapter.exec(text) : this.#adapter.copyIn(text, copyData));
  }
}

/** As opposed to a lost connection, or a server that is shutting down. */
const isSqlError = (error: unknown): boolean =>
  !(error instanceof SbtError) && error instanceof Error && 'severity' in error && error.severity === 'ERROR';
