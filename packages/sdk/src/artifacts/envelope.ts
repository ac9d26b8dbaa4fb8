import * as z from 'zod';

export const artifactIdSchema = z
  .string()
  .regex(/^[a-z][a-z0-9-]*(\.[a-z][a-z0-9-]*)*$/, 'expected an id like "team.report"');
export const artifactVersionSchema = z.string().regex(/^\d+\.\d+\.\d+$/, 'expected MAJOR.MINOR.PATCH');

export const envelopeSchema = z.object({
  id: artifactIdSchema,
  version: artifactVersionSchema,
  producer: z.string().min(1),
  generatedAt: z.iso.datetime({ offset: true }),
  schemaRef: z.string().optional(),
  inputs: z.record(z.string(), z.string()).optional(),
  meta: z.record(z.string(), z.unknown()).optional(),
  data: z.unknown().refine((data) => data !== undefined, 'expected a value'),
});

/** Content hashes of all that an artifact was made from. */
export type ArtifactInputs = Record<string, string>;

export interface ArtifactEnvelope<Data = unknown> {
  id: string;
  version: string;
  producer: string;
  generatedAt: string;
  schemaRef?: string;
  inputs?: ArtifactInputs;
  meta?: Record<string, unknown>;
  data: Data;
}

/** All that the store needs to know of a project. */
export interface ArtifactLocation {
  projectRoot: string;
  artifactsDir?: string;
}
