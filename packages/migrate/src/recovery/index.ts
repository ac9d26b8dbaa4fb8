export type { ArtifactKind, DataLoss, RecoveryArtifact } from './artifact.js';
export {
  artifactsOlderThan,
  findArtifact,
  getArtifact,
  listArtifacts,
  purgeArtifact,
  purgeOlderThan,
} from './catalog.js';
export { rowsToCsv, rowsToJsonLines, type TextStream } from './export-rows.js';
export { keepData } from './keep.js';
export { refillFromArtifact } from './refill.js';
export {
  type RestoreOptions,
  type RestoreResult,
  restoreArchiveTable,
  restoreArtifact,
  restoreSoftDropColumn,
} from './restore.js';
export { type ArtifactRow, type RowRange, readArtifactRows } from './rows.js';
export { sizeUpLoss } from './size-up.js';
