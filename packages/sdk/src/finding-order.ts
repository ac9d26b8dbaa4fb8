import type { Finding, Severity } from './findings.js';

export const SEVERITIES = ['error', 'warning', 'info'] as const;

/** Worst first. */
export const CATEGORIES = [
  'exposure',
  'data-loss',
  'broken',
  'locking',
  'coverage',
  'hardening',
  'compatibility',
  'performance',
  'hygiene',
] as const;

export const severityRank = (severity: Severity): number => SEVERITIES.indexOf(severity);

const text = (first = '', second = ''): number => (first === second ? 0 : first < second ? -1 : 1);

/** Worst first, then in reading order. */
export function compareFindings(left: Finding, right: Finding): number {
  return (
    severityRank(left.severity) - severityRank(right.severity) ||
    CATEGORIES.indexOf(left.category) - CATEGORIES.indexOf(right.category) ||
    (right.harm ?? 0) - (left.harm ?? 0) ||
    text(left.code, right.code) ||
    text(left.file, right.file) ||
    (left.line ?? 0) - (right.line ?? 0) ||
    text(left.objectId, right.objectId) ||
    text(left.message, right.message)
  );
}
