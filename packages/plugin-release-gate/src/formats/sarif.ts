import { type Finding, type ReleaseGateData, rulePage, SBT_VERSION } from '@sbtools/sdk';
import { fingerprinter } from './verdict.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** SARIF 2.1.0. Suppressed findings are left out, because GitHub shows them as open alerts all the same. */
export function sarifLog({ findings, summary }: ReleaseGateData): string {
  const firstByCode = new Map(findings.toReversed().map((finding) => [finding.code, finding]));
  const codes = [...firstByCode.keys()].sort();
  const fingerprintOf = fingerprinter();
  const results = findings.map((finding) => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: LEVELS[finding.severity],
    message: { text: asMessage(finding.fix ? `${finding.message}\n\nFix:\n${finding.fix}` : finding.message) },
    locations: [locationOf(finding, summary.migrationsDir)],
    partialFingerprints: { 'sbtFinding/v1': fingerprintOf(finding) },
  }));
  const driver = {
    name: 'sbt',
    semanticVersion: SBT_VERSION,
    rules: codes.map((code) => ruleOf(code, firstByCode.get(code))),
  };
  const log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

/** `[text](target)` would be a link in a SARIF message. */
const asMessage = (text: string): string => text.replace(/\](?=\()/g, '\\]');

function ruleOf(code: string, example: Finding | undefined): object {
  const page = rulePage(code);
  const isSecurity = example?.category === 'exposure' || example?.category === 'hardening';
  return {
    id: code,
    shortDescription: { text: page?.summary ?? code },
    help: page && { text: page.markdown, markdown: page.markdown },
    properties: { tags: [example?.category, isSecurity && 'security'].filter(Boolean) },
  };
}

function locationOf({ file, line, column, endLine, objectId }: Finding, migrationsDir: string): object {
  // Code scanning rejects a result that has no place.
  const uri = (file ?? migrationsDir).split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: { artifactLocation: { uri }, region: { startLine: line ?? 1, startColumn: column, endLine } },
    logicalLocations: objectId === undefined ? undefined : [{ fullyQualifiedName: objectId }],
  };
}
