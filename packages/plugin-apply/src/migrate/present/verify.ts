import { type Block, listed, plural } from '@sbtools/sdk';
import type { VerifyOutput } from '../outputs.js';
import { changeBlock, failureBlocks, say, warningBlocks } from './common.js';

const DESIRED = { declared: 'the declared schema', migrations: 'the whole history replayed from empty' };

function verdict({ applied, failure, desired, diff }: VerifyOutput): Block[] {
  if (failure) return failureBlocks({ ...failure, hint: 'It failed on the shadow. The database was not changed.' });
  const ran = applied.length > 0 ? `${plural(applied.length, 'migration')} ran on the shadow` : 'Nothing is pending';
  if (desired === 'none') return [say(`${ran}.`, 'good')];
  if (diff.length === 0) return [say(`${ran}, and the result equals ${DESIRED[desired]}.`, 'good')];
  return [
    say(`${ran}, but the result differs from ${DESIRED[desired]}. This would close the gap:`, 'bad'),
    changeBlock(diff),
  ];
}

export function presentVerify(output: VerifyOutput): Block[] {
  const standIns = output.standIns.length > 0 && `The shadow only imitates ${listed(output.standIns)}.`;
  return [...warningBlocks([...output.notes, standIns]), ...verdict(output)];
}
