import { isTable } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';

export const attachScansPartition: Rule = defineRule({
  code: 'ATTACH_SCANS_PARTITION',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['attach'],
  check(_subject, { table }) {
    const isDefault = isTable(table) && table.partitionOf !== undefined;
    return isDefault
      ? {
          message: `Reads and writes of the default partition ${table.id} wait while it is searched for rows that belong in the new one.`,
          fix: '-- Create partitions before their rows arrive, and keep the default partition empty.',
        }
      : {
          message: `Reads and writes of ${table.id} wait while every row is tested against the bound, or a missing index is built.`,
          fix: "-- First give it a validated check that matches the bound, and the parent's indexes.",
        };
  },
});
