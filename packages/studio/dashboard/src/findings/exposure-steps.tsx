import type { ReactNode } from 'react';
import { asSentence } from '../lib/format.js';

/** What a caller does to reach the rows, in order. */
export function ExposureSteps({ steps }: { steps: readonly string[] }): ReactNode {
  return (
    <ol className="finding-steps" aria-label="How it is done">
      {steps
        .map((step, position) => ({ step, position }))
        .map(({ step, position }) => (
          <li key={position} className="soft breakable">
            {asSentence(step)}
          </li>
        ))}
    </ol>
  );
}
