import { analyzerOf, type ClientUse, usesOf } from '@sbtools/analyzer';
import { CONFIG_FILE, SbtError, type ToolContext } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';

export interface ClientUses {
  requests: number;
  /** Tables, views, functions and buckets, most used first. */
  objects: { objectId: string; calls: number; commands: string[] }[];
  /** Of the object that was asked for, or of all. */
  uses: ClientUse[];
  unread: { file: string; line: number; column: number; what: string }[];
}

export async function clientUses(ctx: ToolContext, object: string | undefined): Promise<ClientUses> {
  if (!ctx.config.clients?.length) {
    throw new SbtError('NO_CLIENTS', 'Config names no folder of application code', {
      hint: `Add "clients": ["."] to ${CONFIG_FILE}.`,
    });
  }
  const analyzer = analyzerOf(ctx);
  const [{ requests, unread }, all] = [await analyzer.calls(), await usesOf(analyzer)];
  const ids = [object, `public.${object}`, `storage.buckets.${object}`];
  const whole = all.filter(
    ({ objectId }) => objectId.split('.').length === 2 || objectId.startsWith('storage.buckets.'),
  );
  const objects = [...groupBy(whole, ({ objectId }) => objectId)].map(([objectId, uses]) => ({
    objectId,
    calls: new Set(uses.map(({ file, line }) => `${file}:${line}`)).size,
    commands: [...new Set(uses.flatMap(({ command }) => command ?? []))].sort(),
  }));
  return {
    requests: requests.length,
    objects: objects.sort((left, right) => right.calls - left.calls),
    uses:
      object === undefined
        ? all.filter(({ viaStar }) => !viaStar)
        : all.filter(({ objectId }) => ids.includes(objectId)),
    unread: unread.map(({ at, what }) => ({ ...at, what })),
  };
}
