import type { Problem } from '@sbtools/migrate/apply';
import type { ReactNode } from 'react';
import { capitalised } from '../lib/format.js';
import { Notice } from './notice.js';
import { SourceLink } from './source-link.js';
import type { Tone } from './tone.js';

export function ProblemNotice({ problem, tone = 'bad' }: { problem: Problem; tone?: Tone }): ReactNode {
  return (
    <Notice tone={tone} title={capitalised(problem.message)}>
      {problem.hint}
      {problem.file && <SourceLink file={problem.file} line={problem.line} />}
    </Notice>
  );
}
