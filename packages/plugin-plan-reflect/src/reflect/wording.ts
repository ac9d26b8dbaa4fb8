import { listed, type PlanReflectData, type PlanTableEntry, plural } from '@sbtools/sdk';
import { riskWords } from '../plan/present.js';

export const changedTables = ({ tables }: PlanReflectData): PlanTableEntry[] =>
  tables.filter(({ action }) => action !== 'noop');

export function headline(plan: PlanReflectData): string {
  const counts = [
    [changedTables(plan).length, 'table'],
    [plan.objects.length, 'other object'],
  ] as const;
  const changed = counts.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
  if (changed.length === 0) return 'Within the scope, the database matches the desired schema.';
  return `The plan changes ${listed(changed)}. Its worst risk is ${riskWords(plan.summary.maxRisk)}.`;
}

/** What stands between the plan and its being applied. */
export function obstacles({ summary, metadata }: PlanReflectData): string[] {
  const all: [boolean, string][] = [
    [summary.blockedInProduction, `Blocked: ${metadata.environment} refuses destructive changes.`],
    [summary.requiresDestructiveApproval, 'It loses data, so applying it needs --allow-destructive.'],
    [summary.requiresChangeTicket, 'Applying it needs a change ticket (--ticket).'],
    [
      summary.unapprovedRenameHintCount > 0,
      `${plural(summary.unapprovedRenameHintCount, 'drop looks', 'drops look')} like a rename.`,
    ],
  ];
  return all.filter(([applies]) => applies).map(([, text]) => text);
}

/** A table's changes, as a label and names. */
export function detailsOf(table: PlanTableEntry): [label: string, names: string[]][] {
  const renames = table.renameHints.filter(({ approved }) => approved).map(({ from, to }) => `${from} → ${to}`);
  const isWhole = table.risk.reasons.includes('DROPS_TABLE') && table.action === 'destructive-blocked';
  const all: [string, string[]][] = [
    ['renames', renames],
    ['adds', table.addColumns],
    [isWhole ? 'drops the table with' : 'drops', table.droppedColumns],
    ['converts', table.incompatibleColumns],
    ['creates index', table.indexes.create],
    ['rebuilds index', table.indexes.recreate],
    ['drops index', table.indexes.drop],
    ['in the way:', table.blockingDependencies.map(({ qualifiedName }) => qualifiedName)],
  ];
  return all.filter(([, names]) => names.length > 0);
}
