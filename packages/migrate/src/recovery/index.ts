export type { ArtifactKind, DataLoss, RecoveryArtifact } from './artifact.js';
export {
  artifactsOlderThan,
  findArtifact,
  getArtifact,
  listArtifacts,
  purgeArtifact,
  purgeArtifacts,
  purgeOlderThan,
} from './catalog.js';
export { sizeUpLoss } from './estimate.js';
export { rowsToCsv, rowsToJsonLines, type TextStream } from './export-rows.js';
export { keepData } from './keep.js';
export type { OnlineOptions } from './online/workspace.js';
export { refillFromArtifact } from './refill.js';
export {
  type RestoreOptions,
  type RestoreResult,
  restoreArchiveTable,
  restoreArtifact,
  restoreSoftDropColumn,
} from './restore.js';
export { type ArtifactRow, type RowRange, readArtifactRows } from './rows.js';
