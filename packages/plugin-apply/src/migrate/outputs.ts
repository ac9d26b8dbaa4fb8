import type { PlannedStep, Problem, Repair, UndoneMigration } from '@sbtools/migrate/apply';
import type { Correction, MigrationStepRow } from '@sbtools/migrate/ledger';
import type { ApplyLogData, FleetTargetState, GateOutcome, SchemaChange } from '@sbtools/sdk';

export type { MigrationStatus as StatusOutput } from '@sbtools/sdk';

export interface ApplyOutput extends ApplyLogData {
  /** Nothing was written, and `plan` says what would have been. */
  dryRun?: boolean;
  plan?: PlanOutput;
}

export interface PlanOutput {
  target: string;
  ok: boolean;
  /** Pass it to `migrate apply --plan-hash` to apply exactly this. */
  planHash: string;
  budget: number;
  maxRisk: number;
  migrations: {
    id: string;
    path: string;
    transactional: boolean;
    maxRisk: number;
    steps: {
      index: number;
      line: number;
      kind: string;
      sql: string;
      level: number;
      reasons: string[];
      done?: boolean;
      /** What is copied before it runs. */
      copies?: PlannedStep['copies'];
    }[];
  }[];
  probes: {
    file: string;
    line: number;
    objectId: string;
    description: string;
    violations?: number;
    skipped?: string;
  }[];
  refusals: Problem[];
  warnings: string[];
  /** Absent when nothing is pending and the gate is not enforced. */
  gate?: GateOutcome;
  gateWarning?: string;
  /** `edited`: a file of the declared schema is newer than every migration. */
  declaredSchema?: 'present' | 'edited';
  /** For a fleet. */
  targets?: FleetTargetState[];
}

export interface VerifyOutput {
  target: string;
  ok: boolean;
  applied: string[];
  failure?: Problem & { sql: string };
  /** What the result was compared with. */
  desired: 'declared' | 'migrations' | 'none';
  diff: SchemaChange[];
  standIns: string[];
  notes: string[];
}

export interface HistoryOutput {
  target: string;
  /** Newest first. */
  migrations: {
    id: string;
    name: string;
    status: 'applied' | 'failed' | 'partial' | 'rolled_back';
    source: 'sbt' | 'supabase' | 'runner' | 'repair';
    appliedAt?: string;
    role?: string;
    elapsedMs?: number;
    riskLevel?: number;
    ticket?: string;
  }[];
  corrections: (Omit<Correction, 'madeAt'> & { madeAt: string })[];
  steps?: (Omit<MigrationStepRow, 'startedAt' | 'undo'> & { startedAt: string; artifacts: string[] })[];
  /** Between the migration's two snapshots. */
  changes?: SchemaChange[];
}

export interface RollbackOutput {
  target: string;
  dryRun: boolean;
  migrations: UndoneMigration[];
}

export interface RepairOutput {
  target: string;
  repairs: Repair[];
}
