import type { AccessProofData } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import type { Action } from '../../api/use-action.js';
import { listed, plural } from '../../lib/format.js';
import { Working } from '../../ui/loading.js';
import { ErrorNotice, Notice } from '../../ui/notice.js';

export function ProofBanner({
  prove,
  proof,
}: {
  prove: Action<'studio-access'>;
  proof: AccessProofData | undefined;
}): ReactNode {
  if (prove.isPending) {
    return (
      <div className="toolbar">
        <Working>{prove.progress ?? 'Replaying the migrations on a throwaway database'}</Working>
      </div>
    );
  }
  if (prove.error || !proof) return <ErrorNotice banner error={prove.error} />;
  const { summary, replayFailures, standIns } = proof;
  const ways = proof.ways?.length ?? 0;
  const caveats = [
    ways > 0 && `${plural(ways, 'way')} in, counting functions and sign-up: sbt access --prove lists the steps.`,
    replayFailures.length > 0 &&
      `${plural(replayFailures.length, 'statement')} did not replay, so the proof is about what did.`,
    standIns.length > 0 && `Stand-ins were used for ${listed(standIns)}.`,
  ].filter(Boolean);
  const isClean = ways + summary.open + summary.untested + replayFailures.length === 0;
  return (
    <Notice banner tone={ways + summary.open > 0 ? 'warn' : isClean ? 'good' : 'accent'}>
      Tried with two tenants: {plural(summary.open, 'cell')} proved open, {summary.closed} with no way found,{' '}
      {summary.untested} not tested. {caveats.join(' ')}
    </Notice>
  );
}
