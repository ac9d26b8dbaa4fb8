import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SbtError } from '../errors.js';
import { STATE_FOLDER } from '../project/state-folder.js';
import { PACKAGE_ROOT } from '../version.js';
import { type ArtifactLocation, artifactIdSchema, artifactVersionSchema } from './envelope.js';

export const LATEST = 'latest';

export const artifactsRoot = ({ projectRoot, artifactsDir }: ArtifactLocation): string =>
  artifactsDir ?? join(projectRoot, STATE_FOLDER, 'artifacts');

/** `.sbt/artifacts/<id>/<version>/<name>.json`. Each part is checked, so none can lead out of the folder. */
export function artifactPath(location: ArtifactLocation, id: string, version: string, name = LATEST): string {
  const isValid = artifactIdSchema.safeParse(id).success && artifactVersionSchema.safeParse(version).success;
  if (!isValid || !/^\w[\w.-]*$/.test(name)) {
    throw new SbtError('INVALID_ARTIFACT', `"${id}/${version}/${name}" cannot name an artifact`, {
      hint: 'An id is lower-case words joined by dots, and a version is MAJOR.MINOR.PATCH.',
    });
  }
  return join(artifactsRoot(location), id, version, `${name}.json`);
}

/** The JSON Schema of a built-in artifact, which ships in the package. */
export const schemaRefOf = (id: string): string => pathToFileURL(join(PACKAGE_ROOT, 'dist/schemas', `${id}.json`)).href;
