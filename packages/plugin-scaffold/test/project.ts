import { sqlParsePlugin } from '../../plugin-sql-parse/src/index.js';
import { replayHistory } from '../../postgres/src/index.js';
import { createDatabase } from '../../postgres/test/server.js';
import { contextFor, supabaseProject } from '../../sdk/test/scratch.js';
import { scaffoldPlugin } from '../src/index.js';
import type { ScaffoldResult } from '../src/tools/scaffold-tool.js';

export const ANN = '00000000-0000-4000-8000-00000000000a';
export const BEN = '00000000-0000-4000-8000-00000000000b';

export function scaffolder(root: string) {
  const context = (options = {}) => contextFor(root, [sqlParsePlugin, scaffoldPlugin], options);
  return {
    root,
    context,
    run: (tool: string, input = {}, options = {}) => context(options).runTool<ScaffoldResult>(`studio-${tool}`, input),
    files: () =>
      context()
        .sources({ allowMissing: true })
        .files.map((file) => file.name),
    /** A database with every migration applied and two users, and a way to run SQL as one of them. */
    async deploy() {
      const { adapter } = await createDatabase({ supabase: true });
      const { failures } = await replayHistory(adapter, context());
      if (failures.length > 0) throw new Error(JSON.stringify(failures));
      await adapter.exec(`insert into auth.users (id) values ('${ANN}'), ('${BEN}')`);
      async function as(user: string | undefined, sql: string) {
        await adapter.exec(
          `set role ${user ? 'authenticated' : 'anon'}; set request.jwt.claims = '${JSON.stringify({ sub: user })}'`,
        );
        return adapter.query(sql).finally(() => adapter.exec('reset role'));
      }
      return { adapter, as };
    },
  };
}

export const projectWith = (...migrations: string[]) => scaffolder(supabaseProject(...migrations));
