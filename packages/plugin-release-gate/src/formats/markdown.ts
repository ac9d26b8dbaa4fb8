import { type Finding, markdownCode, markdownFence, markdownText, plural, type ReleaseGateData } from '@sbtools/sdk';
import { countsOf, extentOf } from './verdict.js';

/** A pull request comment holds 65,536 characters. */
const DETAIL_BUDGET = 50_000;

/** Errors and warnings in full for as long as there is room; the rest as counts. */
export function markdownReport(gate: ReleaseGateData): string {
  const parts = [
    `## sbt: ${gate.status === 'pass' ? 'passed' : 'failed'}`,
    `${countsOf(gate)}. ${markdownText(extentOf(gate).join(' '))}`,
  ];
  const counted = new Map<string, number>();
  let room = DETAIL_BUDGET;
  for (const finding of gate.findings) {
    const detail = finding.severity === 'info' || room <= 0 ? '' : inFull(finding);
    room -= detail.length;
    const row = `${finding.severity} | ${markdownText(finding.code)}`;
    if (detail !== '' && room > 0) parts.push(detail);
    else counted.set(row, (counted.get(row) ?? 0) + 1);
  }
  if (counted.size > 0) {
    const total = [...counted.values()].reduce((sum, count) => sum + count);
    const rows = [...counted].map(([row, count]) => `| ${row} | ${count} |`);
    parts.push(
      `### ${plural(total, 'more finding')}`,
      ['| Severity | Code | Count |', '|---|---|--:|', ...rows].join('\n'),
    );
  }
  return `${parts.join('\n\n')}\n`;
}

function inFull({ code, severity, objectId, file, line, message, fix }: Finding): string {
  const heading = `### ${severity} ${markdownCode(code)}${objectId ? ` ${markdownCode(objectId)}` : ''}`;
  const place = file && markdownCode(line === undefined ? file : `${file}:${line}`);
  return [heading, place, markdownText(message), fix && markdownFence(fix, 'sql')].filter(Boolean).join('\n\n');
}
