import type { Rule } from '../../define-rule.js';
import { duplicateVersion } from './duplicate-version.js';
import { dynamicSqlConcatenated } from './dynamic-sql-concatenated.js';
import { fileSkipped } from './file-skipped.js';
import { foreignMarker } from './foreign-marker.js';
import { lowParseConfidence } from './low-parse-confidence.js';
import { migrationNotSql } from './migration-not-sql.js';
import { nameTooLong } from './name-too-long.js';
import { namingViolation } from './naming-violation.js';
import { opaqueSql } from './opaque-sql.js';
import { runnerMisreadsFile } from './runner-misreads-file.js';
import { runnerRefusesFolder } from './runner-refuses-folder.js';
import { secretInMigration } from './secret-in-migration.js';
import { templateNotRead } from './template-not-read.js';

export const FILES: Rule[] = [
  duplicateVersion,
  dynamicSqlConcatenated,
  fileSkipped,
  foreignMarker,
  lowParseConfidence,
  migrationNotSql,
  nameTooLong,
  namingViolation,
  opaqueSql,
  runnerMisreadsFile,
  runnerRefusesFolder,
  secretInMigration,
  templateNotRead,
];
