import { dirname } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import * as z from 'zod';
import { messageOf, SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { type FileTree, readTreeText } from '../project/file-tree.js';
import { supabaseConfigPaths } from '../project/locate.js';

/** A value of another type, such as `env(NAME)` for a port, counts as unset: the file is the Supabase CLI's. */
const lenient = <Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> => schema.optional().catch(undefined);

const apiSchema = lenient(
  z.object({
    enabled: lenient(z.boolean()),
    /** The CLI also takes one string, with commas between the names. */
    schemas: lenient(z.union([z.array(z.string()), z.string().transform((list) => [list])])),
    auto_expose_new_tables: lenient(z.boolean()),
  }),
);

const tomlSchema = z.object({
  api: apiSchema,
  /** What the CLI pushes to each hosted project in place of the above. */
  remotes: lenient(z.record(z.string(), z.object({ api: apiSchema }))),
  db: lenient(
    z.object({
      port: lenient(z.number()),
      major_version: lenient(z.number()),
      pooler: lenient(z.object({ port: lenient(z.number()), pool_mode: lenient(z.string()) })),
      migrations: lenient(z.object({ schema_paths: lenient(z.array(z.string())) })),
    }),
  ),
});

/** The parts of `config.toml` that sbt uses, and the absolute path of its folder. */
export type SupabaseConfig = z.infer<typeof tomlSchema> & { dir: string };

export function readSupabaseConfig(
  projectRoot: string,
  migrationsDir: string,
  tree: FileTree,
): SupabaseConfig | undefined {
  for (const path of supabaseConfigPaths(projectRoot, migrationsDir)) {
    const dir = dirname(path);
    const text = readTreeText(tree, path);
    if (text === undefined || !(/supabase$/i.test(dir) || /^\s*project_id\s*=/m.test(text))) continue;
    try {
      return { ...tomlSchema.parse(parse(text), { jitless: true }), dir };
    } catch (error) {
      const position = error instanceof TomlError ? { line: error.line, column: error.column } : { line: 1 };
      // Later lines of the message quote the file, which can hold secrets.
      throw new SbtError('INVALID_CONFIG', messageOf(error).split('\n')[0] ?? '', {
        hint: 'Correct the file at that place; sbt reads the exposed schemas from it.',
        location: { file: projectPath(projectRoot, path), ...position },
      });
    }
  }
  return undefined;
}
