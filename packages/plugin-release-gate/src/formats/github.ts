import type { Finding, ReleaseGateData } from '@sbtools/sdk';
import { countsOf } from './verdict.js';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;

// A raw line break would let a name in a migration begin a workflow command of its own.
const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations on the changed lines. */
export function githubAnnotations(gate: ReleaseGateData): string {
  return [...gate.findings.map(annotation), `sbt: ${gate.status} (${countsOf(gate)})`, ''].join('\n');
}

function annotation({ code, severity, message, fix, file, line, endLine }: Finding): string {
  const properties = Object.entries({ file, line, endLine, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  return `::${COMMANDS[severity]} ${properties.join(',')}::${escapeData(fix ? `${message}\n\nFix:\n${fix}` : message)}`;
}
