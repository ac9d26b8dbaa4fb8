import { realpathSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { orderMigrations } from '@sbtools/runners';
import { type Project, readSourceFile } from '@sbtools/sdk';
import { decodeSql } from '@sbtools/sql/text';
import type { MigrationEntry, MigrationText } from '../protocol.js';
import { HttpError } from '../server/answers.js';

const MAX_EDITED_BYTES = 2 * 1024 * 1024;
const BYTE_ORDER_MARK = '\ufeff';

interface MigrationFile {
  entry: MigrationEntry;
  /** With links resolved. */
  realPath: string;
  text: MigrationText;
  /** Gives an edited text the file's own line endings and byte-order mark. */
  encode(sql: string): string;
}

/** In the order that they run, after those that the runner ignores. */
export function listMigrations(project: Project): MigrationEntry[] {
  const { migrations, skipped } = orderMigrations(project.sources({ allowMissing: true }), project.config.layout);
  return [...skipped, ...migrations].map((migration) => {
    const { id, filename, path, version, name } = migration;
    return { id, filename, path, version, name, isSkipped: 'reason' in migration };
  });
}

/** A request can name only a file that the listing holds, so no path is ever built from its text. */
export function openMigration(project: Project, filename: string | undefined): MigrationFile {
  const entry = listMigrations(project).find((migration) => migration.filename === filename);
  if (!entry) {
    throw new HttpError(
      404,
      'NO_SUCH_MIGRATION',
      `There is no migration named "${filename ?? ''}"`,
      'It may have been renamed or removed.',
    );
  }
  const realPath = realpathSync(resolve(project.projectRoot, entry.path));
  if (!realPath.startsWith(realpathSync(project.migrationsDir) + sep)) {
    throw new HttpError(
      403,
      'OUTSIDE_MIGRATIONS',
      `${entry.filename} is a link that leads out of the migrations folder`,
      'Open it in your own editor.',
    );
  }

  const { bytes, hash } = readSourceFile(project.projectRoot, realPath, entry.filename);
  const isTooLarge = bytes.length > MAX_EDITED_BYTES;
  const written = decodeSql(bytes).text.slice(0, MAX_EDITED_BYTES);
  const mark = Buffer.from(bytes.subarray(0, 3)).toString() === BYTE_ORDER_MARK ? BYTE_ORDER_MARK : '';
  const encode = (edited: string): string => mark + edited.replace(/\r?\n/g, written.includes('\r\n') ? '\r\n' : '\n');
  const sql = written.replace(/\r\n?/g, '\n');

  // A file is editable only if saving it unedited would give the same bytes.
  let readOnly: string | undefined;
  if (isTooLarge) readOnly = 'This file is too large to edit here, and only its start is shown';
  else if (!Buffer.from(encode(sql)).equals(bytes))
    readOnly = 'This file is not UTF-8, or mixes line endings, which saving it here would change';
  return { entry, realPath, text: { sql, hash, readOnly }, encode };
}
