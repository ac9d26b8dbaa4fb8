import { randomUUID } from 'node:crypto';
import type { Audit } from '@sbtools/access';
import type { Calls, Request } from '@sbtools/clients';
import type { Rule } from '@sbtools/rules';
import { type History, historyOf } from '@sbtools/runners';
import { type SchemaGraph, servedSchemas } from '@sbtools/schema';
import { type CacheStore, type Finding, noStore, type ReleaseGateData, SbtError } from '@sbtools/sdk';
import type { FoldResult, ParsedText } from '@sbtools/sql/fold';
import type { Analysis } from './analysis.js';
import type { BlamedProblem } from './clients/check-calls.js';
import { withDrafts } from './drafts.js';
import type { FoldContext, FoldedHistory } from './history-fold.js';
import { type AnalyzerInputs, keyOf, type RuleInputs, ruleInputsOf } from './inputs.js';
import { type VerdictOptions, verdictOf } from './verdict.js';

export interface AnalyzerOptions {
  /** Run beside the built-in rules. */
  rules?: readonly Rule[];
  /** A hash of those rules' code. Without it, what they had a say in is reused only by this analyzer. */
  rulesKey?: string;
  /** Where results are kept between runs. Nowhere, by default. */
  store?: CacheStore;
}

/** The working tree, a commit and their bases are often checked in turn. */
const STORED_RESULTS = 6;

/** What has been worked out for one set of rule inputs. */
interface Revision {
  key: string;
  inputs: RuleInputs;
  history?: History;
  editedIndex?: number;
  folded?: Promise<FoldedHistory>;
  analysis?: Promise<Analysis>;
}

/** An analysis that is in the store needs neither the parser nor the rules, so they are loaded on first use. */
const loadAnalysis = (): Promise<typeof import('./analysis.js')> => import('./analysis.js');

/** Files in, findings out. Results are computed when asked for, and reused for as long as their inputs are unchanged. */
export class Analyzer {
  readonly rules: readonly Rule[];
  private readonly rulesKey: string;
  private readonly store: CacheStore;
  private parsed = new Map<string, ParsedText>();
  private knownCalls?: { key: string; calls: Calls };
  private lastAnalysis?: Analysis;
  private current?: { inputs: AnalyzerInputs; revision: Revision };

  constructor({ rules = [], rulesKey = rules.length > 0 ? randomUUID() : '', store = noStore }: AnalyzerOptions = {}) {
    this.rules = rules;
    this.rulesKey = rulesKey;
    this.store = store;
  }

  update(inputs: AnalyzerInputs): this {
    const ruleInputs = ruleInputsOf(inputs);
    const key = keyOf([ruleInputs, this.rulesKey]);
    const before = this.current?.revision;
    const revision: Revision = before?.key === key ? before : { key, inputs: ruleInputs };
    this.current = { inputs, revision };
    if (before && before !== revision) this.carryOver(before, revision);
    return this;
  }

  get inputs(): AnalyzerInputs {
    return this.updated().inputs;
  }

  /** The migrations in the order that their runner runs them. */
  history(): History {
    return historyIn(this.updated().revision);
  }

  /** The findings that count, worst first. */
  async findings(): Promise<Finding[]> {
    return (await this.verdict()).findings;
  }

  /**
   * For an editor, which must answer each keystroke. Where the schema would need a long search, the findings about it
   * are the last that were worked out, and `findings()` has yet to be called.
   */
  async quickFindings(): Promise<{ findings: Finding[]; isProvisional: boolean }> {
    const { revision } = this.updated();
    if (revision.analysis || !this.lastAnalysis) return { findings: await this.findings(), isProvisional: false };
    const analysis = await this.analyzeAfresh(revision, this.lastAnalysis);
    const { isProvisional = false } = analysis;
    if (!isProvisional) [revision.analysis, this.lastAnalysis] = [Promise.resolve(analysis), analysis];
    return { findings: (await verdictOf(this, {}, analysis)).findings, isProvisional };
  }

  verdict(options: VerdictOptions = {}): Promise<ReleaseGateData> {
    return verdictOf(this, options);
  }

  /** The schema after the last migration. */
  async schema(): Promise<SchemaGraph> {
    return (await this.folded()).graph;
  }

  /** The schemas that the API serves, by config or by the migrations. */
  async servedSchemas(): Promise<string[]> {
    return servedSchemas(this.inputs.settings, await this.schema());
  }

  /** The schema before the statement at an offset, in characters, of a migration named from the project root. */
  async schemaAt(file: string, offset: number): Promise<SchemaGraph> {
    return (await this.foldAt(file, offset)).graph;
  }

  async foldAt(file: string, offset: number): Promise<FoldResult> {
    const { revision } = this.updated();
    const index = historyIn(revision).migrations.findIndex(({ path }) => path === file);
    if (index < 0) {
      const hint = 'Give its path from the project root, with forward slashes.';
      throw new SbtError('UNKNOWN_MIGRATION', `${file} is not one of the migrations`, { hint });
    }
    return (await loadAnalysis()).foldUntil(await this.contextOf(revision), index, offset);
  }

  folded(): Promise<FoldedHistory> {
    return this.fold(this.updated().revision);
  }

  analysis(): Promise<Analysis> {
    const { revision } = this.updated();
    revision.analysis ??= this.analyze(revision);
    return revision.analysis;
  }

  /** Lets `work` ask who can reach what in the final schema. `name` is that of its cache. */
  async audit<Result>(name: string, work: (audit: Audit) => Result): Promise<Result> {
    const settings = { ...this.inputs.settings, apiSchemas: await this.servedSchemas() };
    const [{ graph, notes }, { withAudit }] = await Promise.all([this.folded(), import('@sbtools/access')]);
    return withAudit({ graph, notes, settings, store: this.store, name }, work);
  }

  /** The requests that the application makes. */
  async calls(): Promise<Calls> {
    const { clients = [] } = this.inputs;
    const key = keyOf(clients);
    if (this.knownCalls?.key !== key) {
      const read = async (): Promise<Calls> =>
        (await import('@sbtools/clients/read')).readCalls(clients, this.store, 'calls-by-file');
      this.knownCalls = { key, calls: await this.cached('calls', key, read) };
    }
    return this.knownCalls.calls;
  }

  /** Why requests fail in the final schema, each with the migration that broke it. */
  async callProblems(requests: readonly Request[]): Promise<BlamedProblem[]> {
    const { revision } = this.updated();
    if (requests.length === 0) return [];
    return this.cached('call-problems', keyOf([revision.key, requests]), async () => {
      const { checkCalls } = await import('./clients/check-calls.js');
      return checkCalls(requests, (await this.fold(revision)).state, await this.contextOf(revision));
    });
  }

  private async cached<Result>(name: string, key: string, compute: () => Promise<Result>): Promise<Result> {
    const stored = this.store.read(name, key);
    if (stored) return JSON.parse(stored.toString());
    const result = await compute();
    this.store.write(name, [Buffer.from(JSON.stringify(result))], key, { keep: STORED_RESULTS });
    return result;
  }

  private updated(): NonNullable<Analyzer['current']> {
    if (this.current) return this.current;
    throw new SbtError('NO_INPUTS', 'The analyzer has no inputs', { hint: 'Call update() first.' });
  }

  /** Keeps the files that are parsed already, and notes the first that changed. */
  private carryOver(before: Revision, revision: Revision): void {
    const [earlier, now] = [before.history, historyIn(revision)];
    const isReadAlike =
      earlier?.layout === now.layout && keyOf(before.inputs.settings) === keyOf(revision.inputs.settings);
    const hashes = new Set(isReadAlike ? now.migrations.map(({ hash }) => hash) : []);
    this.parsed = new Map([...this.parsed].filter(([hash]) => hashes.has(hash)));
    const index = now.migrations.findIndex(({ hash }, place) => hash !== earlier?.migrations[place]?.hash);
    if (earlier && index >= 0) revision.editedIndex = index;
  }

  private fold(revision: Revision): Promise<FoldedHistory> {
    revision.folded ??= this.contextOf(revision).then(async (context) => (await loadAnalysis()).foldHistory(context));
    return revision.folded;
  }

  private async analyze(revision: Revision): Promise<Analysis> {
    this.lastAnalysis = await this.cached('analysis', revision.key, () => this.analyzeAfresh(revision));
    return this.lastAnalysis;
  }

  private async analyzeAfresh(revision: Revision, earlier?: Analysis): Promise<Analysis> {
    const { analyzeHistory } = await loadAnalysis();
    return analyzeHistory(await this.fold(revision), revision.inputs, await this.contextOf(revision), earlier);
  }

  private async contextOf(revision: Revision): Promise<FoldContext> {
    const { store, parsed, rulesKey } = this;
    const { settings, config } = revision.inputs;
    const rules = (await loadAnalysis()).activeRules(this.rules, revision.inputs);
    const { editedIndex } = revision;
    return { history: historyIn(revision), inputs: { settings, config }, rules, rulesKey, store, parsed, editedIndex };
  }
}

function historyIn(revision: Revision): History {
  const { sources, config, drafts = [] } = revision.inputs;
  revision.history ??= withDrafts(historyOf(sources, config.layout), drafts);
  return revision.history;
}

export const createAnalyzer = (options?: AnalyzerOptions): Analyzer => new Analyzer(options);
