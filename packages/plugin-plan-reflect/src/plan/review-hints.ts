import { namesIn } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import type { SchemaGraph } from '@sbtools/schema';
import { type ReviewHint, shellQuote } from '@sbtools/sdk';
import type { TableHint } from './rename-hints.js';

export const renameReviews = (hints: readonly TableHint[]): ReviewHint[] =>
  hints
    .filter(({ approved }) => !approved)
    .map(({ holder, subject, from, to, flag }) => ({
      kind: 'rename',
      objectId: holder,
      message: `The ${subject} ${from} is dropped and ${to} is added. If that is a rename, keep its data with --rename ${shellQuote(flag)}`,
    }));

export const standInReviews = (names: readonly string[]): ReviewHint[] =>
  names.map((name) => ({
    kind: 'stand-in',
    objectId: `extension:${name}`,
    message: 'The shadow does not have this extension, so an inert stand-in took its place.',
  }));

/** Roles belong to the server and buckets are rows, so no plan makes either. */
export function notSchemaReviews(
  current: SchemaGraph,
  desired: SchemaGraph,
  ops: readonly MigrationOp[],
): ReviewHint[] {
  const roles = new Set(current.roles.map(({ name }) => name));
  const missing = desired.roles.filter(({ name }) => !roles.has(name));
  const named = missing.length > 0 ? namesIn(ops.map(({ sql }) => sql).join('\n')) : new Set();
  const buckets = new Map(current.buckets.map((bucket) => [bucket.id, bucket.public]));
  return [
    ...missing
      .filter(({ name }) => named.has(name))
      .map(({ name }) => ({
        objectId: `role:${name}`,
        message: 'The plan uses this role and does not create it. Create it first.',
      })),
    ...desired.buckets
      .filter((bucket) => buckets.get(bucket.id) !== bucket.public)
      .map((bucket) => ({
        objectId: `bucket:${bucket.id}`,
        message: `This Storage bucket should exist and be ${bucket.public ? 'public' : 'private'}. A bucket is a row, so the plan leaves it alone.`,
      })),
  ].map((hint) => ({ kind: 'not-schema', ...hint }));
}

export const describeReview = ({ objectId, message }: ReviewHint): string => `${objectId}: ${message}`;
