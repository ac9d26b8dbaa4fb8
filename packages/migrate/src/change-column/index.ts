export { type ChangePlan, ColumnChanger } from './column-changer.js';
export type { ChangeRequest } from './model.js';
export { unfinishedChanges } from './sync.js';
export { withColumnChanger } from './with-changer.js';
