import { nextMigrationFiles, writeMigrationFiles } from '@sbtools/runners';
import type { Project } from '@sbtools/sdk';
import { Hono } from 'hono';
import * as z from 'zod';
import { DraftEditor } from '../editor/draft-editor.js';
import { listMigrations, openMigration } from '../editor/migration-file.js';
import { saveMigration } from '../editor/save-migration.js';
import type { DraftCheck } from '../protocol.js';
import { readBody } from '../server/read-body.js';
import type { Session } from '../server/session.js';

const newFileSchema = z.strictObject({ name: z.string().trim().min(1), sql: z.string().default('') });
const editSchema = z.strictObject({ sql: z.string(), baseHash: z.string(), yes: z.boolean().optional() });
const draftSchema = z.strictObject({ filename: z.string(), sql: z.string() });

/** What the editor needs. There is no tool for it, because a terminal has editors of its own. */
export function migrationRoutes(session: Session): Hono {
  const editor = new DraftEditor();
  return new Hono()
    .get('/', (c) => c.json(listMigrations(session.open())))
    .post('/', async (c) => {
      const draft = await readBody(c, newFileSchema);
      return c.json(await session.inTurn(async () => createMigration(session.open(), draft)), 201);
    })
    .get('/file', (c) => c.json(openMigration(session.open(), c.req.query('filename')).text))
    .put('/file', async (c) => {
      const { yes, ...edit } = await readBody(c, editSchema);
      return c.json(await session.inTurn(() => saveMigration(session.open({ yes }), c.req.query('filename'), edit)));
    })
    .post('/check', async (c) => {
      const { filename, sql } = await readBody(c, draftSchema);
      const ctx = session.open();
      const check: DraftCheck = { findings: await editor.findings(ctx, openMigration(ctx, filename).entry.path, sql) };
      return c.json(check);
    })
    .post('/complete', async (c) => {
      const { filename, sql, offset } = await readBody(c, draftSchema.extend({ offset: z.int().min(0) }));
      const ctx = session.open();
      return c.json(await editor.completions(ctx, openMigration(ctx, filename).entry.path, sql, offset));
    });
}

function createMigration(project: Project, draft: z.infer<typeof newFileSchema>): { filename?: string; path?: string } {
  const created = nextMigrationFiles(project.sources({ allowMissing: true }), [draft], project.config.layout);
  writeMigrationFiles(project, created);
  return { filename: created[0]?.filename, path: created[0]?.path };
}
