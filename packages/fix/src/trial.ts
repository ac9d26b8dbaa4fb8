import { type Analyzer, type Base, identityOf, inputsOf } from '@sbtools/analyzer';
import type { History } from '@sbtools/runners';
import { type Finding, hashContent, overlayTree, type Project, projectIn, type ReleaseGateData } from '@sbtools/sdk';
import type { Current } from './apply-remedy.js';
import { layOut, overlayOf, type Plan } from './plan.js';

/** What the gate says of the project with a plan carried out. */
export interface Trial extends Current {
  gate: ReleaseGateData;
  /** The same for two histories that build the same schema. */
  schemaHash: string;
}

const PLACES = new Set(['origin', 'changedAt', 'definedAt', 'rlsChangedAt']);

/** Tries plans in memory, on one analyzer. */
export class Trials {
  private readonly now = new Date();

  constructor(
    private readonly project: Project,
    private readonly history: History,
    private readonly analyzer: Analyzer,
    private readonly since: Base | undefined,
  ) {}

  async run(plan: Plan): Promise<Trial> {
    const { project, analyzer, since } = this;
    const layout = layOut(plan, project, this.history, this.now);
    const inputs = inputsOf(projectIn(project, overlayTree(project.tree, overlayOf(layout, project))));
    const gate = await analyzer.update(inputs).verdict({ since });
    const schemaHash = hashContent(JSON.stringify(await analyzer.schema(), comparable));
    return { plan, layout, gate, schemaHash, history: analyzer.history(), sources: inputs.sources };
  }

  /** What is open to strangers once the history has run as far as one migration, and is closed by its end. */
  async exposuresAfter(path: string, { history, sources, gate }: Trial): Promise<Finding[]> {
    const paths = history.migrations.map((migration) => migration.path);
    const later = new Set(paths.slice(paths.indexOf(path) + 1));
    const files = sources.files.filter((file) => !later.has(file.path));
    const findings = await this.analyzer.update({ ...this.analyzer.inputs, sources: { ...sources, files } }).findings();
    const known = new Set([...gate.findings, ...gate.suppressed].map(identityOf));
    return findings.filter(
      (each) => each.category === 'exposure' && each.severity !== 'info' && !known.has(identityOf(each)),
    );
  }
}

function comparable(key: string, value: unknown): unknown {
  if (PLACES.has(key)) return undefined;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)));
}
