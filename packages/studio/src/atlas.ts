import { messageOf, SbtError, type SbtPlugin, type ToolContext } from '@sbtools/sdk';
import * as z from 'zod';

interface Atlas {
  version: 1;
  generatedAt: string;
  categories: Record<string, unknown[]>;
}

const contributionSchema = z.record(z.string(), z.array(z.unknown()));

/** Every plugin's lists. Plugins that name the same category share it. */
export async function gatherAtlas(ctx: ToolContext): Promise<Atlas> {
  const categories = new Map<string, unknown[]>();
  for (const plugin of ctx.registry.plugins) {
    for (const [category, entries] of Object.entries(await contributionOf(plugin, ctx))) {
      categories.set(category, [...(categories.get(category) ?? []), ...entries]);
    }
  }
  return { version: 1, generatedAt: new Date().toISOString(), categories: Object.fromEntries(categories) };
}

async function contributionOf(plugin: SbtPlugin, ctx: ToolContext): Promise<Record<string, unknown[]>> {
  try {
    const contribution = contributionSchema.safeParse((await plugin.getAtlasData?.(ctx)) ?? {});
    if (contribution.success) return contribution.data;
    throw new Error('it must give an object of lists');
  } catch (error) {
    if (error instanceof SbtError) throw error;
    throw new SbtError('INVALID_PLUGIN', `getAtlasData of ${plugin.name} failed: ${messageOf(error)}`, {
      hint: 'Correct the plugin, or remove it from config.',
      cause: error,
    });
  }
}
