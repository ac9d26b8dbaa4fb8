import { BASELINE_FILE, type Block, CONFIG_FILE, type Config, describePassedOver, listed, plural } from '@sbtools/sdk';
import type { Found, InitResult } from './run-init.js';

/** `apiRoles` is left out while they are still to be asked about. */
export function foundBlocks(found: Found & { config: Config }, apiRoles: string[] | undefined): Block[] {
  const { config, files, created, otherHistories } = found;
  const content =
    files > 0 ? `${plural(files, 'migration')}, ${config.layout} layout` : `${created ? 'created, ' : ''}empty`;
  const fields: [string, string][] = [
    ['Migrations', `${config.migrations} (${content})`],
    ['Database', config.profile === 'supabase' ? 'Supabase' : 'PostgreSQL'],
  ];
  if (apiRoles) fields.push(['API roles', describeRoles(apiRoles)]);
  const blocks: Block[] = [{ kind: 'fields', fields }];
  const passedOver = describePassedOver(found);
  if (passedOver) blocks.push({ kind: 'text', tone: 'muted', text: passedOver });
  if (otherHistories.length > 0) {
    const text = `This config does not cover ${listed(otherHistories.map(({ dir }) => dir))}. Run sbt init in the package of each history that should be checked.`;
    blocks.push({ kind: 'text', tone: 'warn', text });
  }
  return blocks;
}

export const describeRoles = (apiRoles: readonly string[]): string =>
  apiRoles.length > 0
    ? apiRoles.join(', ')
    : 'none, so row-level security is not checked (sbt init --api-role names one)';

export function presentInit(result: InitResult, wasShown: boolean): Block[] {
  const { added, history, hook, ci, files } = result;
  const done = [
    added.length > 0 ? `Wrote ${CONFIG_FILE}: ${added.join(', ')}.` : `${CONFIG_FILE} needed no change.`,
    history && `Recorded ${plural(history.shipped, 'migration')} as shipped in ${BASELINE_FILE}.`,
    hook && `Installed the pre-push hook in ${listed([hook.path, ...(hook.husky ? [hook.husky] : [])])}.`,
    ci && (ci.written ? `Wrote ${ci.path}.` : `${ci.path} exists, and was left as it is.`),
  ];
  const steps: [string, string][] =
    files > 0
      ? [['sbt check', 'See what the migrations expose, lock or destroy']]
      : [
          ['sbt migrate new <name>', 'Start the first migration'],
          ['sbt create-table --name <name> --column "<name> <type>"', 'Or have it written'],
        ];
  if (!wasShown && !history && files > 0 && added.length > 0)
    steps.push(['sbt init --accept-history', 'If they have shipped, keep only what still matters']);
  if (!wasShown && !hook) steps.push(['sbt hook install', 'Check new migrations before each push']);
  steps.push([`git add .sbt${ci ? ` ${ci.path}` : ''}`, 'Share the setup with your team and CI']);
  return [
    ...(wasShown ? [] : foundBlocks(result, result.apiRoles)),
    ...done.flatMap((text): Block[] => (text ? [{ kind: 'text', tone: 'good', text }] : [])),
    ...(ci?.todo ?? []).map((text): Block => ({ kind: 'text', tone: 'warn', text })),
    { kind: 'next', steps },
  ];
}
