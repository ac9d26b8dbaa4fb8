import { type Policy, type SchemaGraph, tableIdOf } from '@sbtools/schema';
import type { AccessProofData, Finding, ProofWay } from '@sbtools/sdk';
import { unique } from '../collections.js';
import { FILES } from '../model/catalog.js';
import { coversCommand } from '../model/policies.js';
import { headlineOf, notTried, waysByObject } from './present-proof.js';

/** The rules whose whole claim is that a stranger or a lowly member gets at a row, which is what the search tries. */
const REFUTABLE = new Set([
  'POLICY_WRITE_OPEN',
  'POLICY_CROSS_TENANT_WRITE',
  'POLICY_IGNORES_TENANT',
  'POLICY_SELF_ESCALATION',
  'MEMBER_SELF_PROMOTION',
  'FUNCTION_BYPASSES_RLS',
  'VIEW_BYPASSES_RLS',
]);

const MAX_LISTED = 5;

/** The statement to fix: the function, view or sign-up trigger, or the table's newest policy for the command. */
function placeOf(
  { objectId, command }: ProofWay,
  graph: SchemaGraph,
): Pick<Finding, 'file' | 'line' | 'column'> | undefined {
  const [, bucket] = /^storage\.objects\[(.*)\]$/.exec(objectId) ?? [];
  const tableId = bucket === undefined ? objectId : FILES;
  const isOfBucket = ({ using, withCheck }: Policy): boolean =>
    bucket === undefined || `${using} ${withCheck}`.includes(`'${bucket}'`);
  const table = graph.tables.find(({ id }) => id === tableId);
  const policies = graph.policies.filter(
    (policy) => tableIdOf(policy) === tableId && policy.permissive && coversCommand(policy, command),
  );
  const places = (table?.rlsEnabled === false ? [] : policies.filter(isOfBucket)).flatMap(
    (policy) => policy.changedAt ?? policy.origin ?? [],
  );
  const newest = places.sort((left, right) => left.file.localeCompare(right.file) || left.line - right.line).at(-1);
  const code = [...graph.functions, ...graph.views].find(({ id }) => id === objectId);
  const trigger = graph.triggers.find((each) => tableIdOf(each) === tableId);
  return newest ?? code?.definedAt ?? code?.origin ?? table?.rlsChangedAt ?? table?.origin ?? trigger?.origin;
}

function wayFinding(group: readonly [ProofWay, ...ProofWay[]], graph: SchemaGraph): Finding {
  const [first] = group;
  return {
    code: 'ACCESS_PROVED',
    severity: 'error',
    category: 'exposure',
    subject: 'schema',
    objectId: first.objectId,
    variant: unique(group.map(({ role, command }) => `${role}:${command}`))
      .sort()
      .join(),
    message: `${headlineOf(group)} PostgreSQL allowed this: ${first.steps.join('; ')}.`,
    steps: first.steps,
    fix: `-- Refuse the first step. This replays the way on a throwaway database:\n${first.sql}`,
    ...placeOf(first, graph),
  };
}

/** Finding no way is not enough: the search must have cleared the object, for every command that the finding is about. */
function isRefuted(
  { code, objectId, variant = '', category, live }: Finding,
  proof: AccessProofData,
  graph: SchemaGraph,
): boolean {
  if (!REFUTABLE.has(code) || category !== 'exposure' || live || proof.replayFailures.length > 0) return false;
  const policy = graph.policies.find(({ id }) => id === objectId);
  const id = policy ? tableIdOf(policy) : objectId;
  if (id === undefined || !proof.search?.cleared.includes(id)) return false;
  const named = variant.match(/\b(select|insert|update|delete)\b/g);
  const isConcerned = (command: string): boolean =>
    named?.includes(command) ?? (policy ? coversCommand(policy, command) : true);
  const cells = proof.cells.filter((cell) => cell.objectId === id && isConcerned(cell.command));
  const controls = proof.controls?.filter((control) => control.objectId === id && isConcerned(control.command)) ?? [];
  return (
    cells.every(({ outcome }) => outcome === 'closed') && controls.length > 0 && controls.every(({ passed }) => passed)
  );
}

/** The quick findings, lowered where the engine refuted them, with one more for each object that has a way in. */
export function reviseFindings(findings: readonly Finding[], proof: AccessProofData, graph: SchemaGraph): Finding[] {
  const kept = findings.map((finding): Finding => {
    if (!isRefuted(finding, proof, graph)) return finding;
    const message = `PostgreSQL refused every such attempt, and let the owner in. From the files alone it seemed that: ${finding.message}`;
    return { ...finding, severity: 'info', message };
  });
  const gaps = notTried(proof);
  const more = gaps.length > MAX_LISTED ? ` And ${gaps.length - MAX_LISTED} more.` : '';
  const incomplete: Finding = {
    code: 'PROOF_INCOMPLETE',
    severity: 'warning',
    category: 'hardening',
    message: `The search could not try everything. ${gaps
      .slice(0, MAX_LISTED)
      .map((gap) => gap.replace(/\.?$/, '.'))
      .join(' ')}${more}`,
    fix: 'sbt access --prove lists all that was not tried.',
  };
  return [
    ...kept,
    ...waysByObject(proof.ways ?? []).map((group) => wayFinding(group, graph)),
    ...(gaps.length > 0 ? [incomplete] : []),
  ];
}
