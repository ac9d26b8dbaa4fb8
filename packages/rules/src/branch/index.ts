import type { Rule } from '../define-rule.js';
import { migrationBackdated } from './migration-backdated.js';
import { migrationDeleted } from './migration-deleted.js';
import { migrationEdited } from './migration-edited.js';

export const BRANCH: Rule[] = [migrationEdited, migrationDeleted, migrationBackdated];
