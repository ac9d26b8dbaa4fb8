import { existsSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { z } from 'zod';
import { messageOf, SbtError } from '../errors.js';
import { projectPath, readFileIfPresent, writeFileAtomic } from '../files.js';
import { hashContent } from '../hash.js';
import { ignoreDerivedFiles } from '../project/state-folder.js';
import { type ArtifactFile, addChecksum, type Signer } from './artifact-file.js';
import { type ArtifactEnvelope, type ArtifactLocation, envelopeSchema } from './envelope.js';
import { artifactPath, artifactsRoot, LATEST } from './paths.js';
import { artifactDefinition } from './registry.js';

export interface WriteOptions {
  /** Also keep an immutable copy, named by its content. */
  snapshot?: boolean;
  /** Write under this name instead of `latest`. */
  name?: string;
  sign?: Signer;
}

export interface WrittenArtifact extends ArtifactFile {
  path: string;
  snapshotPath?: string;
}

/** Validates the envelope, and its data if the id is registered, then writes it atomically. */
export function writeArtifact<Data>(
  location: ArtifactLocation,
  envelope: ArtifactEnvelope<Data>,
  options?: WriteOptions,
): WrittenArtifact {
  const fault = faultIn(envelope);
  if (fault) {
    throw new SbtError('INVALID_ARTIFACT', `${envelope.id} was not written: ${fault}`, {
      hint: `Correct what ${envelope.producer || 'its producer'} writes.`,
    });
  }
  return writeUnchecked(location, envelope, options);
}

/** For sbt's own tools. The compiler and the tests hold their data to its schema, which costs the gate nothing. */
export function writeUnchecked(
  location: ArtifactLocation,
  envelope: ArtifactEnvelope,
  { snapshot = false, name = LATEST, sign }: WriteOptions = {},
): WrittenArtifact {
  const { parts, artifact } = addChecksum(envelope, sign);
  const path = artifactPath(location, envelope.id, envelope.version, name);
  ignoreDerivedFiles(dirname(artifactsRoot(location)));
  writeFileAtomic(path, parts);
  if (!snapshot) return { ...artifact, path };
  const snapshotPath = artifactPath(location, envelope.id, envelope.version, hashContent(parts).slice(7, 23));
  if (!existsSync(snapshotPath)) writeFileAtomic(snapshotPath, parts);
  return { ...artifact, path, snapshotPath };
}

/**
 * Reads the version asked for, or else the newest stored one of the same major. Unknown fields are kept.
 * Gives null when there is none, and throws when the file is there but invalid.
 */
export function readArtifact<Data = unknown>(
  location: ArtifactLocation,
  id: string,
  version: string,
  name = LATEST,
): ArtifactEnvelope<Data> | null {
  for (const candidate of compatibleVersions(location, id, version)) {
    const path = artifactPath(location, id, candidate, name);
    const bytes = readFileIfPresent(path);
    if (!bytes) continue;
    try {
      const envelope: ArtifactEnvelope<Data> = JSON.parse(new TextDecoder().decode(bytes));
      const fault = faultIn(envelope);
      if (fault) throw new Error(fault);
      if (envelope.id !== id || majorOf(envelope.version) !== majorOf(version)) {
        throw new Error(`it holds ${envelope.id} ${envelope.version}`);
      }
      return envelope;
    } catch (error) {
      throw new SbtError(
        'INVALID_ARTIFACT',
        `${projectPath(location.projectRoot, path)} is damaged: ${messageOf(error)}`,
        {
          hint: 'Run the command that produces it again.',
        },
      );
    }
  }
  return null;
}

/** Like `readArtifact`, but an invalid file also gives null. */
export function readArtifactOrNull<Data = unknown>(
  location: ArtifactLocation,
  id: string,
  version: string,
  name = LATEST,
): ArtifactEnvelope<Data> | null {
  try {
    return readArtifact<Data>(location, id, version, name);
  } catch (error) {
    if (error instanceof SbtError) return null;
    throw error;
  }
}

const majorOf = (version: string): number => Number.parseInt(version, 10);

function compatibleVersions(location: ArtifactLocation, id: string, version: string): string[] {
  const folder = dirname(dirname(artifactPath(location, id, version)));
  const others = (existsSync(folder) ? readdirSync(folder) : [])
    .filter((stored) => /^\d+\.\d+\.\d+$/.test(stored) && stored !== version && majorOf(stored) === majorOf(version))
    .sort((left, right) => right.localeCompare(left, 'en', { numeric: true }));
  return [version, ...others];
}

function faultIn(envelope: ArtifactEnvelope): string | undefined {
  const describe = (error: z.ZodError | undefined, prefix: string[]): string | undefined =>
    error?.issues[0] && `${[...prefix, ...error.issues[0].path].join('.') || 'envelope'}: ${error.issues[0].message}`;
  const envelopeFault = describe(envelopeSchema.safeParse(envelope).error, []);
  if (envelopeFault) return envelopeFault;
  const definition = artifactDefinition(envelope.id);
  if (!definition || majorOf(definition.version) !== majorOf(envelope.version)) return undefined;
  return describe(definition.schema.safeParse(envelope.data).error, ['data']);
}
