import { basename } from 'node:path';
import { declaredFiles } from '@sbtools/migrate/desired';
import { localDatabaseExists, resolveTarget } from '@sbtools/postgres';
import { orderMigrations } from '@sbtools/runners';
import {
  artifactDefinition,
  hashValue,
  isFolder,
  type Project,
  projectPath,
  readArtifactOrNull,
  readBaseline,
  SBT_VERSION,
} from '@sbtools/sdk';
import { Hono } from 'hono';
import type { ProjectInfo } from '../protocol.js';
import { revisionOf } from '../revision.js';
import { HttpError } from '../server/answers.js';
import type { Session } from '../server/session.js';

export function projectRoutes(session: Session): Hono {
  return new Hono()
    .get('/project', (c) => c.json(describe(session.open())))
    .get('/revision', (c) => c.json(revisionOf(session.paths())))
    .get('/proof', (c) => c.json(currentProof(session.open())))
    .get('/artifacts/:id', (c) => {
      const id = c.req.param('id');
      if (artifactDefinition(id)) return c.json(session.open().stored(id) ?? null);
      throw new HttpError(
        404,
        'UNKNOWN_ARTIFACT',
        `There is no artifact named "${id}"`,
        'docs/artifacts.md lists them.',
      );
    });
}

/** A proof of other files or settings would vouch for cells that have since changed. */
function currentProof(project: Project): unknown {
  const proof = readArtifactOrNull(project, 'studio.access.proof', '1.0.0');
  const isCurrent =
    proof?.inputs?.sourceHash === project.sources({ allowMissing: true }).hash &&
    proof.inputs.configHash === hashValue([project.config, project.settings()]);
  return isCurrent ? proof.data : null;
}

function layoutOf(project: Project): ProjectInfo['layout'] {
  const { layout, migrations } = orderMigrations(project.sources(), project.config.layout);
  return migrations.length > 0 ? layout : undefined;
}

/** The dashboard must open on a faulty file. The pages that need the file say what is wrong with it. */
function unlessUnreadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function describe(project: Project): ProjectInfo {
  const { projectRoot, migrationsDir, environment } = project;
  const target = resolveTarget(project);
  const address = target.kind === 'embedded' ? undefined : target.address;
  return {
    name: basename(projectRoot),
    version: SBT_VERSION,
    migrationsDir: projectPath(projectRoot, migrationsDir),
    hasMigrationsFolder: isFolder(migrationsDir),
    hasDeclaredSchema: project.config.schemas !== undefined || declaredFiles(project).length > 0,
    layout: unlessUnreadable(() => layoutOf(project)),
    hasAcceptedHistory: unlessUnreadable(() => readBaseline(project).shipped) !== undefined,
    hasDatabase: address !== undefined || localDatabaseExists(project),
    settings: project.settings(),
    environment: environment && {
      name: environment.name,
      protected: environment.protected ?? false,
      hasFleet: environment.fleet !== undefined,
      requireChangeTicket: environment.requireChangeTicket ?? false,
    },
    target: {
      label: target.label,
      database: address?.database ?? 'postgres',
      embedded: !address,
      remote: address?.isLocal === false,
    },
  };
}
