import type { Finding } from '@sbtools/sdk';

/** Which findings a fix or the baseline is asked to take: all of a rule, or those about one object or statement. */
export interface Selection {
  code: [string];
  object?: string;
  file?: string;
}

export const selectionOf = ({ code, objectId, file, subject }: Finding): Selection => ({
  code: [code],
  object: objectId,
  file: subject === 'schema' && objectId !== undefined ? undefined : file,
});

export const isSelected = (finding: Finding, { code, object, file }: Selection): boolean =>
  finding.code === code[0] &&
  (object ?? finding.objectId) === finding.objectId &&
  (file ?? finding.file) === finding.file;

export const hasFix = ({ remedy }: Finding): boolean => remedy !== undefined && remedy.kind !== 'advice';
