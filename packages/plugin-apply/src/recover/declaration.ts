import type { OnlineOptions, RecoveryArtifact } from '@sbtools/migrate/recovery';
import type { Block, Tool, ToolContext } from '@sbtools/sdk';
import * as z from 'zod';
import type { Session } from './session.js';

export const recoverCommand = (word: string): Pick<Tool, 'id' | 'command' | 'layer' | 'audience'> => ({
  id: `recover-${word}`,
  command: `recover ${word}`,
  layer: 'recover',
  audience: 'backend-dev',
});

export const nameSchema: z.ZodString = z.string().min(1).describe('A name from sbt recover list');

/** Loads the engine only when a command runs. */
export const withSession = async <Result>(
  ctx: ToolContext,
  work: (session: Session) => Promise<Result>,
): Promise<Result> => (await import('./session.js')).openSession(ctx, work);

export const onlineOptions = ({ config, ui }: ToolContext): OnlineOptions => ({
  maxReplicaLagMs: config.recovery?.maxReplicaLagMs,
  onProgress: (message) => ui.progress(message),
});

export const sourceOf = ({ schema, table, column }: RecoveryArtifact): string =>
  [schema, table, column].filter(Boolean).join('.');

export const timeOf = (time: Date): string => time.toISOString().slice(0, 16).replace('T', ' ');

export function sizeOf(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${Math.round(bytes / 1024 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export const artifactTable = (artifacts: RecoveryArtifact[]): Block => ({
  kind: 'table',
  columns: ['Name', 'From', 'Rows', 'Size', 'Kept (UTC)', 'Kind'],
  rows: artifacts.map((artifact) => [
    artifact.name,
    sourceOf(artifact),
    artifact.rowCount.toLocaleString('en-US'),
    sizeOf(artifact.bytes),
    timeOf(artifact.createdAt),
    `${artifact.kind}${artifact.restoredAt ? ', restored' : ''}`,
  ]),
});
