import { PRINT_SETTINGS, setLocalSql } from '@sbtools/postgres';
import { PLAN_SETTINGS } from './prepared.js';

/** What the queries that track a schema need in force, for the rest of the transaction. */
export const TRACKING_SETTINGS: string = setLocalSql({ ...PRINT_SETTINGS, ...PLAN_SETTINGS });
