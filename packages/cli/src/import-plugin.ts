import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  AUDIENCES,
  CONFIG_FILE,
  categorySchema,
  LAYERS,
  messageOf,
  ruleCodes,
  SbtError,
  type SbtPlugin,
  severitySchema,
} from '@sbtools/sdk';
import { importModule } from '@sbtools/sdk/import-module';
import { resolve as resolveFrom } from 'import-meta-resolve';
import * as z from 'zod';
import { pluginCodeHash } from './plugin-code-hash.js';

const ids = z.array(z.string()).optional();
const aFunction = z.custom((value) => typeof value === 'function', 'expected a function');
const zodSchema = z.custom(
  (value) => typeof value === 'object' && value !== null && '_zod' in value,
  'expected a zod 4 schema',
);

const pluginSchema = z.object({
  name: z.string().min(1),
  version: z.string().min(1),
  artifactCapabilities: z.object({ produces: ids, consumes: ids }).optional(),
  artifacts: z.array(z.object({ id: z.string(), version: z.string(), schema: zodSchema })).optional(),
  gateEvidence: ids,
  rules: z
    .array(
      z.object({
        code: z.string().regex(/^[A-Z][A-Z0-9_]+$/, 'expected a code like NO_MONEY'),
        severity: severitySchema,
        category: categorySchema,
        docs: z.string().optional(),
        target: z.enum(['statement', 'file', 'history', 'schema', 'branch'], 'expected a rule made with defineRule'),
        check: aFunction,
      }),
    )
    .optional(),
  tools: z
    .array(
      z.object({
        id: z.string().regex(/^[a-z][a-z0-9-]*$/, 'expected lower-case words joined by hyphens'),
        summary: z.string(),
        layer: z.enum(LAYERS),
        audience: z.enum(AUDIENCES),
        input: zodSchema,
        run: aFunction,
      }),
    )
    .optional(),
});

/** Loads a package or a file as the project itself would import it. */
export async function importPlugin(projectRoot: string, name: string): Promise<SbtPlugin> {
  const { url, exported } = await importDefault(projectRoot, name);
  const issue = pluginSchema.safeParse(exported).error?.issues[0];
  if (issue) {
    const place = issue.path.join('.') || 'its default export';
    throw new SbtError('INVALID_PLUGIN', `The plugin ${name} is not valid at ${place}: ${issue.message}`, {
      hint: 'A plugin default-exports an SbtPlugin. See docs/plugins.md.',
    });
  }
  const plugin = exported as SbtPlugin;
  const taken = plugin.rules?.find(({ code }) => ruleCodes().includes(code));
  if (taken) {
    throw new SbtError('INVALID_PLUGIN', `The plugin ${name} has a rule ${taken.code}, and so has sbt`, {
      hint: 'Give it a code of its own.',
    });
  }
  return { ...plugin, codeHash: pluginCodeHash(url) };
}

async function importDefault(projectRoot: string, name: string): Promise<{ url: string; exported: unknown }> {
  try {
    const url = /^[./]/.test(name)
      ? pathToFileURL(resolve(projectRoot, name)).href
      : resolveFrom(name, pathToFileURL(join(projectRoot, 'package.json')).href);
    return { url, exported: (await importModule<{ default: unknown }>(url)).default };
  } catch (error) {
    throw new SbtError('INVALID_PLUGIN', `The plugin ${name} could not be loaded: ${messageOf(error)}`, {
      hint: `Install it in the project, or remove it from "plugins" in ${CONFIG_FILE}.`,
      cause: error,
    });
  }
}
