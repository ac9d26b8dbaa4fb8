import type { Adapter } from '@sbtools/postgres';
import { isPlatformSchema, qualifiedName, type SchemaGraph } from '@sbtools/schema';
import { messageOf } from '@sbtools/sdk';
import { type DataLoss, describeLoss } from '../../recovery/artifact.js';
import { type LossSize, sizeUpLoss } from '../../recovery/estimate.js';
import { type RiskCode, riskOf } from '../../risk/index.js';
import type { PlanOptions } from '../options.js';
import type { Problem } from '../problem.js';
import { isDelete } from '../run/keep.js';
import type { Hazard } from './assessment.js';
import type { FoldedStep } from './fold-pending.js';
import { hasRows, readOnlyProbe } from './read-only-probe.js';

export const DEFAULT_MAX_KEPT_BYTES: number = 1024 ** 3;
const SIZING_RETRIES = 5;

const megabytes = (bytes: number): string => (bytes < 1e6 ? `${bytes} bytes` : `${Math.round(bytes / 1e6)} MB`);

/** Checks each step against what the target holds now, and against what earlier pending steps can have put there. */
export class RiskAssessor {
  readonly problems: Problem[] = [];
  private readonly rows = new Map<string, boolean>();
  /** A database without tables has nothing to lose and nobody to stall, whatever its history makes and drops. */
  readonly isNew: boolean;

  constructor(
    private readonly adapter: Adapter,
    graph: SchemaGraph,
    private readonly options: PlanOptions,
  ) {
    // A project that does not mention Supabase can still be deployed to it.
    this.isNew = graph.tables.every(({ schema }) => isPlatformSchema(schema, 'supabase'));
  }

  async assess(folded: FoldedStep): Promise<void> {
    const { step, facts } = folded;
    const codes: RiskCode[] = step.backfill ? ['BATCHED_BACKFILL'] : [...facts.codes];
    const losses = new Map<string, DataLoss>();
    step.events = facts.events;
    for (const hazard of facts.hazards) {
      if (step.backfill && hazard.code === 'UPDATES_ROWS') continue;
      const isReal = await this.isReal(hazard);
      if (isReal) codes.push(hazard.code);
      if (!hazard.loss) continue;
      if (this.options.keepData === 'never') {
        if (!isReal) continue;
        codes.push('LOSES_DATA');
        step.events.push({ kind: 'irreversible', what: `destroys ${describeLoss(hazard.loss)} and keeps no copy` });
        continue;
      }
      const { size, obstacle } = isReal ? await this.estimate(hazard) : {};
      if (obstacle && !this.options.keepData) this.problems.push(choiceNeeded(folded, hazard.loss, obstacle));
      if (size?.unmatchable) codes.push('LOSES_DATA');
      if (size && !losses.has(JSON.stringify(hazard.loss))) {
        const blocksWrites = size.isLarge && (!size.canCopyOnline || isDelete({ ...step, losses: [hazard.loss] }));
        step.copies = [
          ...(step.copies ?? []),
          { objectId: describeLoss(hazard.loss), bytes: size.bytes, blocksWrites },
        ];
      }
      // An empty table can gain rows before the step runs, so that is when its emptiness counts.
      losses.set(JSON.stringify(hazard.loss), hazard.loss);
    }
    const { level, reasons } = riskOf(codes);
    Object.assign(step, { level, reasons: reasons.map(({ message }) => message), losses: [...losses.values()] });
  }

  private async isReal({ contents, query }: Hazard): Promise<boolean> {
    const outcome =
      query === undefined ? undefined : await readOnlyProbe(this.adapter, () => this.adapter.query(query));
    if (outcome && 'found' in outcome && outcome.found.length === 0) return false;
    if (!contents) return !this.isNew;
    if (contents.mayBeFilled && !this.isNew) return true;
    const { original } = contents.line;
    if (!original) return false;
    const key = qualifiedName(original);
    const holdsRows = this.rows.get(key) ?? (await hasRows(this.adapter, original));
    this.rows.set(key, holdsRows);
    return holdsRows;
  }

  /** `obstacle` is why the user must choose whether to keep it. */
  private async estimate({ lossOnTarget }: Hazard): Promise<{ size?: LossSize; obstacle?: string }> {
    const { adapter, options } = this;
    const outcome =
      lossOnTarget && (await readOnlyProbe(adapter, () => sizeUpLoss(adapter, lossOnTarget, options), SIZING_RETRIES));
    if (outcome && 'error' in outcome)
      return { obstacle: `what a copy would take is not known: ${messageOf(outcome.error)}` };
    const size = outcome?.found;
    if (size?.unmatchable) return { size, obstacle: `its rows could not be matched again: ${size.unmatchable}` };
    const limit = options.maxKeptBytes ?? DEFAULT_MAX_KEPT_BYTES;
    if (!size || size.bytes <= limit) return { size };
    return {
      size,
      obstacle: `a copy would take about ${megabytes(size.bytes)}, and recovery.maxBytes allows ${megabytes(limit)}`,
    };
  }
}

function choiceNeeded({ migration, step }: FoldedStep, loss: DataLoss, obstacle: string): Problem {
  return {
    code: 'KEEP_DATA_CHOICE',
    file: migration.path,
    line: step.line,
    message: `destroys ${describeLoss(loss)}, and ${obstacle}`,
    hint: 'Choose --keep-data always, to copy it all the same, or --keep-data never, to let it go.',
  };
}
