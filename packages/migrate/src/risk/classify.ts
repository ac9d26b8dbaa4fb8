import { type MigrationOp, OP_KINDS } from '../operations/operation.js';
import { DESTRUCTIVE_LEVEL, RISK_REASONS, type RiskCode, type RiskLevel } from './reasons.js';

export interface RiskReason {
  code: RiskCode;
  level: RiskLevel;
  /** Completes "This step …". */
  message: string;
}

export interface Risk {
  level: RiskLevel;
  /** The worst first. */
  reasons: RiskReason[];
}

export interface PlanRiskSummary {
  opCount: number;
  maxRisk: RiskLevel;
  /** The number of operations at each level, from 0 to 5. */
  levelCounts: number[];
  reasonCounts: Partial<Record<RiskCode, number>>;
  destructive: boolean;
}

export function riskOf(codes: Iterable<RiskCode>): Risk {
  const reasons = [...new Set(codes)]
    .map((code): RiskReason => ({ code, level: RISK_REASONS[code][0], message: RISK_REASONS[code][1] }))
    .sort((left, right) => right.level - left.level);
  return { level: reasons[0]?.level ?? 0, reasons };
}

/** An operation that was not planned against a schema is taken to meet a table with rows in it. */
const UNPLANNED: Partial<Record<MigrationOp['kind'], RiskCode>> = {
  addConstraint: 'SCANS_TABLE',
  addIndex: 'BUILDS_INDEX_BLOCKING',
  alterColumnType: 'NARROWS_TYPE',
  dropColumn: 'DROPS_COLUMN',
  dropSequence: 'DROPS_SEQUENCE',
  dropTable: 'DROPS_TABLE',
  setNotNull: 'SCANS_TABLE',
};

export const classifyRisk = (op: MigrationOp): Risk => riskOf(op.reasons ?? [UNPLANNED[op.kind] ?? OP_KINDS[op.kind]]);

export function summarizePlan(ops: readonly MigrationOp[]): PlanRiskSummary {
  const levelCounts = [0, 0, 0, 0, 0, 0];
  const reasonCounts: PlanRiskSummary['reasonCounts'] = {};
  let maxRisk: RiskLevel = 0;
  for (const { level, reasons } of ops.map(classifyRisk)) {
    levelCounts[level] = (levelCounts[level] ?? 0) + 1;
    if (level > maxRisk) maxRisk = level;
    for (const { code } of reasons) reasonCounts[code] = (reasonCounts[code] ?? 0) + 1;
  }
  return { opCount: ops.length, maxRisk, levelCounts, reasonCounts, destructive: maxRisk >= DESTRUCTIVE_LEVEL };
}
