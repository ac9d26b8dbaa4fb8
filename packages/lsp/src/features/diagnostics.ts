import type { Finding } from '@sbtools/sdk';
import { type Diagnostic, DiagnosticSeverity, type Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Hint,
};

/** From where the finding points to the end of that line, or of the statement if that comes first. */
export function rangeOf({ line = 1, column = 1 }: Pick<Finding, 'line' | 'column'>, document: TextDocument): Range {
  const start = document.positionAt(document.offsetAt({ line: line - 1, character: column - 1 }));
  const rest = document.getText({ start, end: { line: start.line + 1, character: 0 } });
  const { length } = (/^[^;\r\n]*/.exec(rest)?.[0] ?? '').trimEnd();
  return { start, end: { line: start.line, character: start.character + length } };
}

export const diagnosticOf = (finding: Finding, document: TextDocument): Diagnostic => ({
  range: rangeOf(finding, document),
  severity: SEVERITIES[finding.severity],
  code: finding.code,
  source: 'sbt',
  message: finding.fix ? `${finding.message}\n\nFix:\n${finding.fix}` : finding.message,
});
